package dev.sluice.importers.sync;

import com.unboundid.asn1.ASN1OctetString;
import com.unboundid.ldap.sdk.Entry;
import com.unboundid.ldap.sdk.LDAPConnection;
import com.unboundid.ldap.sdk.LDAPConnectionOptions;
import com.unboundid.ldap.sdk.LDAPException;
import com.unboundid.ldap.sdk.LDAPURL;
import com.unboundid.ldap.sdk.ResultCode;
import com.unboundid.ldap.sdk.SearchRequest;
import com.unboundid.ldap.sdk.SearchResult;
import com.unboundid.ldap.sdk.SearchScope;
import com.unboundid.ldap.sdk.controls.SimplePagedResultsControl;
import com.unboundid.ldap.sdk.extensions.StartTLSExtendedRequest;
import com.unboundid.util.ssl.HostNameSSLSocketVerifier;
import dev.sluice.command.terminal.CommandFailure;
import dev.sluice.command.terminal.Progress;
import dev.sluice.importers.source.Password;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.util.List;
import java.util.function.Consumer;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** An LDAP server or Active Directory, and the search to run on it. */
final class LdapServer {
    /** Active Directory gives at most 1,000 at a time, and OpenLDAP is often set to 500. */
    private static final int PAGE = 500;

    @Option(
            names = "--url",
            required = true,
            paramLabel = "URL",
            description = "ldaps://HOST:PORT or ldap://HOST:PORT.")
    private String url = "";

    @Option(names = "--starttls", description = "Encrypt an ldap:// connection.")
    private boolean startTls;

    @Option(names = "--ca-file", paramLabel = "FILE", description = "Trust these PEM certificates, and not Java's own.")
    private @Nullable Path caFile;

    @Option(names = "--bind-dn", paramLabel = "DN", description = "Whom to log in as. Anonymous if left out.")
    private @Nullable String bindDn;

    @Mixin
    private Password password = new Password();

    @Option(names = "--base", required = true, paramLabel = "DN", description = "Search below this entry.")
    private String base = "";

    @Option(names = "--filter", paramLabel = "FILTER", description = "Which entries are mailboxes: ${DEFAULT-VALUE}.")
    private String filter = "(mail=*)";

    /** Fails unless the server gives every entry. Those under a referral are on another server, and go to {@code referred}. */
    void search(List<String> attributes, Progress progress, Consumer<Entry> step, Consumer<String> referred)
            throws IOException {
        progress.step("Reading " + url);
        try (LDAPConnection connection = connect()) {
            SearchRequest request = new SearchRequest(base, SearchScope.SUB, filter, attributes.toArray(String[]::new));
            ASN1OctetString cookie = null;
            do {
                request.setControls(new SimplePagedResultsControl(PAGE, cookie));
                SearchResult page = connection.search(request);
                page.getSearchEntries().forEach(step);
                page.getSearchReferences()
                        .forEach(reference -> referred.accept(reference.getReferralURLs()[0]));
                progress.advance(page.getEntryCount());
                SimplePagedResultsControl next = SimplePagedResultsControl.get(page);
                cookie = next != null && next.moreResultsToReturn() ? next.getCookie() : null;
            } while (cookie != null);
        } catch (LDAPException e) {
            throw new CommandFailure("cannot read %s, so nothing was sent: %s".formatted(url, reason(e)), e);
        } catch (GeneralSecurityException e) {
            throw new CommandFailure("cannot set up TLS, so nothing was sent: " + e.getMessage(), e);
        }
    }

    private LDAPConnection connect() throws LDAPException, GeneralSecurityException, IOException {
        LDAPURL server = new LDAPURL(url);
        boolean secure = server.getScheme().equals("ldaps");
        String secret = bindDn == null ? "" : password.read();
        if (!server.hostProvided() || server.getScheme().equals("ldapi")) {
            throw new CommandFailure("--url must be ldaps://HOST:PORT or ldap://HOST:PORT.");
        }
        if (bindDn != null && secret.isEmpty()) {
            throw new CommandFailure(
                    "--bind-dn needs a password, in --password-file or %s.".formatted(Password.VARIABLE));
        }
        if (caFile != null && !secure && !startTls) {
            throw new CommandFailure("--ca-file needs an ldaps:// URL, or --starttls.");
        }
        SSLContext tls = caFile == null ? SSLContext.getDefault() : trusting(caFile);
        LDAPConnectionOptions options = new LDAPConnectionOptions();
        options.setConnectTimeoutMillis(10_000);
        options.setResponseTimeoutMillis(300_000);
        options.setSSLSocketVerifier(new HostNameSSLSocketVerifier(true));
        LDAPConnection connection =
                new LDAPConnection(secure ? tls.getSocketFactory() : null, options, server.getHost(), server.getPort());
        try {
            if (startTls && !secure) {
                var started = connection.processExtendedOperation(new StartTLSExtendedRequest(tls));
                if (!started.getResultCode().equals(ResultCode.SUCCESS)) {
                    throw new LDAPException(started);
                }
            }
            if (bindDn != null) {
                connection.bind(bindDn, secret);
            }
            return connection;
        } catch (LDAPException e) {
            connection.close();
            throw e;
        }
    }

    /** Java's own path validation. The LDAP library's trust manager for PEM files compares names, not signatures. */
    private static SSLContext trusting(Path file) throws GeneralSecurityException, IOException {
        KeyStore anchors = KeyStore.getInstance(KeyStore.getDefaultType());
        anchors.load(null, null);
        try (InputStream in = Files.newInputStream(file)) {
            for (Certificate certificate :
                    CertificateFactory.getInstance("X.509").generateCertificates(in)) {
                anchors.setCertificateEntry(String.valueOf(anchors.size()), certificate);
            }
        }
        if (anchors.size() == 0) {
            throw new CertificateException(file + " holds no certificate");
        }
        TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
        trust.init(anchors);
        SSLContext tls = SSLContext.getInstance("TLS");
        tls.init(null, trust.getTrustManagers(), null);
        return tls;
    }

    private static String reason(LDAPException failure) {
        if (failure.getResultCode().equals(ResultCode.SIZE_LIMIT_EXCEEDED)) {
            return "the server stopped at its size limit. Raise that limit for this login.";
        }
        Throwable cause = failure;
        while (cause.getCause() != null) {
            cause = cause.getCause();
        }
        String name = failure.getResultCode().getName();
        return name.equals(cause.getMessage()) ? name : name + " (" + cause.getMessage() + ")";
    }
}
