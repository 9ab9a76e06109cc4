package dev.sluice.edge.filter;

import dev.sluice.edge.quarantine.Errands;
import dev.sluice.edge.settings.BadSetting;
import dev.sluice.edge.settings.DataFolder;
import dev.sluice.edge.settings.EdgeSettings;
import dev.sluice.edge.settings.FilterSettings;
import dev.sluice.events.pattern.IpPattern;
import dev.sluice.mail.milter.MilterSession;
import dev.sluice.mail.net.HostPort;
import dev.sluice.mail.net.TrustedListener;
import dev.sluice.mail.smtp.SmtpServer;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.Instance;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Runs the content filter and the milter, where they have ports, and the quarantine's errands. */
@Singleton
final class FilterServer {
    private static final Logger LOG = Logger.getLogger(FilterServer.class);

    private final List<TrustedListener> listeners = new ArrayList<>();
    private @Nullable SmtpServer server;

    void start(
            @Observes StartupEvent event,
            EdgeSettings edge,
            DataFolder folder,
            Instance<ContentFilter> filter,
            Instance<Refusals> refusals,
            Instance<Errands> errands) {
        FilterSettings settings = edge.filter();
        if (settings.port().isEmpty()) {
            if (edge.milterPort().isPresent()) {
                throw new BadSetting(
                        "SLUICE_EDGE_MILTER_PORT needs SLUICE_EDGE_FILTER_PORT, since the filter handles the mail that the milter accepts");
            }
            return;
        }
        try {
            Path spool = emptied(folder.spool());
            server = new SmtpServer(spool, filter.get());
            listen(settings, settings.port().get(), server);
            if (edge.milterPort().isPresent()) {
                listen(settings, edge.milterPort().get(), MilterSession.protocol(spool, refusals.get()));
            }
        } catch (IOException e) {
            throw new BadSetting("cannot run the content filter on %s".formatted(e.getMessage()));
        }
        if (edge.quarantine().isSetUp()) {
            errands.get().start();
        }
        LOG.infof(
                "The content filter listens on %s:%d, with %s%s",
                settings.host(),
                settings.port().get(),
                edge.scanner().url().orElse("no scanner: only lists and filter levels decide"),
                settings.observe() ? ", and only observes" : "");
    }

    private void listen(FilterSettings settings, int port, TrustedListener.Protocol protocol) throws IOException {
        List<IpPattern> networks = BadSetting.check(
                "SLUICE_EDGE_FILTER_NETWORKS",
                () -> settings.networks().stream().map(IpPattern::parse).toList());
        HostPort address = new HostPort(settings.host(), port);
        try {
            listeners.add(new TrustedListener(address, networks, settings.maxConnections(), protocol));
        } catch (IOException e) {
            throw new IOException(address + ": " + e.getMessage(), e);
        }
    }

    void stop(@Observes ShutdownEvent event) throws IOException, InterruptedException {
        for (TrustedListener listener : listeners) {
            listener.close();
        }
        if (server != null) {
            server.stop();
        }
    }

    /** What a crash left here was never acknowledged, so the mail server still has it. */
    private static Path emptied(Path spool) throws IOException {
        try (Stream<Path> files = Files.list(Files.createDirectories(spool))) {
            for (Path file : files.toList()) {
                Files.delete(file);
            }
        }
        return spool;
    }
}
