package dev.sluice.edge.filter;

import dev.sluice.edge.settings.BadSetting;
import dev.sluice.edge.settings.DataFolder;
import dev.sluice.edge.settings.EdgeSettings;
import dev.sluice.edge.settings.FilterSettings;
import dev.sluice.events.pattern.IpPattern;
import dev.sluice.mail.net.HostPort;
import dev.sluice.mail.smtp.SmtpServer;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.Instance;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Runs the content filter's server, if it has a port. */
@Singleton
final class FilterServer {
    private static final Logger LOG = Logger.getLogger(FilterServer.class);

    private @Nullable SmtpServer server;

    void start(@Observes StartupEvent event, EdgeSettings edge, DataFolder folder, Instance<ContentFilter> filter) {
        FilterSettings settings = edge.filter();
        if (settings.port().isEmpty()) {
            return;
        }
        List<IpPattern> networks = BadSetting.check(
                "SLUICE_EDGE_FILTER_NETWORKS",
                () -> settings.networks().stream().map(IpPattern::parse).toList());
        HostPort address = new HostPort(settings.host(), settings.port().get());
        try {
            server =
                    new SmtpServer(address, networks, settings.maxConnections(), emptied(folder.spool()), filter.get());
        } catch (IOException e) {
            throw new BadSetting("cannot run the content filter on %s: %s".formatted(address, e.getMessage()));
        }
        LOG.infof(
                "The content filter listens on %s, with %s%s",
                address,
                edge.scanner().url().orElse("no scanner: only lists and filter levels decide"),
                settings.observe() ? ", and only observes" : "");
    }

    void stop(@Observes ShutdownEvent event) throws IOException, InterruptedException {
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
