package dev.sluice.launcher.up;

import dev.sluice.launcher.process.Component;
import dev.sluice.launcher.process.LaunchFailure;
import dev.sluice.launcher.process.Probes;
import java.io.IOException;

/** The gateway's port, and the nineteen after it. */
record Ports(int gateway) {
    private static final int SPAN = 19;

    Ports {
        if (gateway < 1 || gateway > 65535 - SPAN) {
            throw new LaunchFailure("--port must be from 1 to %d, not %d".formatted(65535 - SPAN, gateway));
        }
    }

    int http(Component component) {
        return gateway
                + switch (component) {
                    case EDGE -> 1;
                    case TOLERANCE -> 10;
                    case DOMAIN_SPAM -> 11;
                    case SPAMASSASSIN -> 12;
                    case PROJECTION -> 13;
                    case TRACE -> 14;
                };
    }

    int policy() {
        return gateway + 2;
    }

    /** The demo's content filter. */
    int filter() {
        return gateway + 3;
    }

    /** Where the demo stands in for the mail server. */
    int demoMailServer() {
        return gateway + 7;
    }

    int kafka() {
        return gateway + 4;
    }

    int kafkaController() {
        return gateway + 5;
    }

    int postgres() {
        return gateway + 6;
    }

    void requireFree(int port, String use) {
        try {
            Probes.bind(port);
        } catch (IOException e) {
            String problem = Probes.accepts(port) ? "is taken" : "cannot be used (" + e.getMessage() + ")";
            throw new LaunchFailure(
                    "port %d, for %s, %s. Sluice uses the ports %d to %d; choose others with --port."
                            .formatted(port, use, problem, gateway, gateway + SPAN),
                    e);
        }
    }
}
