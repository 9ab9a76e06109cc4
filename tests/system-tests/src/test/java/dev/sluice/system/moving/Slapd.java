package dev.sluice.system.moving;

import dev.sluice.system.scanners.Daemon;
import dev.sluice.system.scanners.Program;
import dev.sluice.testkit.FreePorts;
import java.io.IOException;
import java.nio.file.Path;

/**
 * Debian's OpenLDAP. Like Active Directory it gives 1,000 entries at most unless asked in pages. The login
 * {@code reader} may page through all, and {@code limited} is cut off in its second page.
 */
final class Slapd extends Daemon {
    static final String BASE = "dc=host,dc=test";

    final Path authority = folder.resolve("authority.pem");

    /** Another authority of the same name, which did not sign the server's certificate. */
    final Path namesake = folder.resolve("namesake.pem");

    private final int tlsPort = FreePorts.one();

    Slapd(String entries) throws IOException {
        super("slapd");
        Path key = folder.resolve("key.pem");
        Path certificate = folder.resolve("certificate.pem");
        newCertificate("-subj /CN=authority -keyout %1$s.key -out %1$s".formatted(authority));
        newCertificate("-subj /CN=authority -keyout %1$s.key -out %1$s".formatted(namesake));
        newCertificate(("-subj /CN=localhost -addext subjectAltName=DNS:localhost -addext basicConstraints=CA:FALSE "
                        + "-addext authorityKeyIdentifier=none -CA %1$s -CAkey %1$s.key -keyout %2$s -out %3$s")
                .formatted(authority, key, certificate));
        Path config = write("slapd.conf", """
            include /etc/ldap/schema/core.schema
            include /etc/ldap/schema/cosine.schema
            attributetype (1.2.840.113556.1.2.210 NAME 'proxyAddresses' SYNTAX 1.3.6.1.4.1.1466.115.121.1.15)
            attributetype (1.3.6.1.4.1.99999.1 NAME 'mailAlternativeAddress' SYNTAX 1.3.6.1.4.1.1466.115.121.1.26)
            attributetype (1.3.6.1.4.1.99999.2 NAME 'mailAlias' SYNTAX 1.3.6.1.4.1.1466.115.121.1.26)
            attributetype (1.3.6.1.4.1.99999.3 NAME 'shadowAddress' SYNTAX 1.3.6.1.4.1.1466.115.121.1.26)
            modulepath /usr/lib/ldap
            moduleload back_mdb
            TLSCertificateFile %1$s
            TLSCertificateKeyFile %2$s
            sizelimit 1000
            database mdb
            suffix "%3$s"
            directory %4$s
            limits dn.exact="cn=reader,%3$s" size.pr=1000 size.prtotal=unlimited
            limits dn.exact="cn=limited,%3$s" size.prtotal=700
            access to * by users read by anonymous auth
            """.formatted(certificate, key, BASE, openFolder("state")));
        Path ldif = write("entries.ldif", """
            dn: %1$s
            objectClass: domain
            dc: host

            dn: cn=reader,%1$s
            objectClass: person
            sn: reader
            userPassword: %2$s

            dn: cn=limited,%1$s
            objectClass: person
            sn: limited
            userPassword: %2$s

            %3$s""".formatted(BASE, OldDatabase.PASSWORD, entries));
        Program.succeed("/usr/sbin/slapadd", "-q", "-f", config.toString(), "-l", ldif.toString());
        start(
                "/usr/sbin/slapd",
                "-d",
                "0",
                "-f",
                config.toString(),
                "-h",
                "ldaps://127.0.0.1:%d ldap://127.0.0.1:%d".formatted(tlsPort, port));
    }

    private static void newCertificate(String options) throws IOException {
        Program.succeed(("openssl req -x509 -newkey rsa:2048 -nodes -days 2 " + options).split(" "));
    }

    /** {@code attributes} are lines of LDIF. */
    static String entry(String name, String objectClass, String... attributes) {
        return "dn: cn=%s,%s\nobjectClass: %s\nobjectClass: extensibleObject\n%s\n\n"
                .formatted(name, BASE, objectClass, String.join("\n", attributes));
    }

    String url() {
        return "ldap://localhost:" + port;
    }

    String secureUrl() {
        return "ldaps://localhost:" + tlsPort;
    }
}
