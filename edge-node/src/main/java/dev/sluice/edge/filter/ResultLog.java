package dev.sluice.edge.filter;

import dev.sluice.edge.decide.Decider;
import dev.sluice.edge.health.SelfChecks;
import dev.sluice.events.effective.HealthCheck;
import dev.sluice.events.message.Via;
import dev.sluice.mail.message.Bytes;
import dev.sluice.mail.smtp.Arrival;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.inject.Singleton;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Logs and counts each result, and words it as the reply to the mail server. */
@Singleton
final class ResultLog {
    private static final Logger LOG = Logger.getLogger(ContentFilter.class);
    private static final int LONGEST_LOGGED = 300;

    private final Decider decider;
    private final Counter deferred;

    private final SelfChecks checks;
    private volatile @Nullable String lastDeferral;

    ResultLog(Decider decider, MeterRegistry metrics, SelfChecks checks) {
        this.checks = checks;
        checks.add(this::health);
        this.decider = decider;
        this.deferred = Counter.builder("sluice.edge.filter.deferred")
                .description("Recipients that the filter told the mail server to try again later")
                .register(metrics);
    }

    /** 250 once the next hop has the copy or it was discarded, else 451. */
    String reply(Arrival arrival, FilterResult result) {
        String about = "queue=" + logged(arrival.queueId()) + " from=<" + logged(arrival.sender()) + "> to=<"
                + logged(result.recipient()) + "> "
                + (result.sentTo().equals(result.recipient()) ? "" : "orig_to=<" + logged(result.sentTo()) + "> ")
                + "client=" + logged(arrival.client());
        if (result instanceof FilterResult.Done done) {
            String text = describe(done);
            lastDeferral = null;
            decider.count(Via.FILTER, done.plan().decision());
            LOG.info(about + " verdict=" + text);
            return "250 2.0.0 " + oneLine(text);
        }
        String cause = oneLine(((FilterResult.Deferred) result).cause());
        deferred.increment();
        lastDeferral = cause;
        checks.checkSoon();
        LOG.warn(about + " deferred: " + cause);
        return "451 4.3.0 " + cause;
    }

    private HealthCheck health() {
        String cause = lastDeferral;
        return cause == null
                ? HealthCheck.ok("content filter", "Mail passes.")
                : HealthCheck.degraded(
                        "content filter",
                        "Its last message was deferred: %s. After the fix, postqueue -f sends what waits."
                                .formatted(cause));
    }

    private static String describe(FilterResult.Done done) {
        return String.join(" ", new DecisionSummary(done.plan().decision(), done.scan()).parts())
                + (done.nextHopReply() == null ? "" : " next=\"" + oneLine(done.nextHopReply()) + "\"")
                + (done.refusal() == null ? "" : " refused=\"" + oneLine(done.refusal()) + "\"")
                + (done.observed() ? " mode=observe" : "");
    }

    private static String logged(String text) {
        return Bytes.escaped(text, LONGEST_LOGGED);
    }

    private static String oneLine(String text) {
        char[] line = (text.length() > LONGEST_LOGGED ? text.substring(0, LONGEST_LOGGED) + "..." : text).toCharArray();
        for (int i = 0; i < line.length; i++) {
            line[i] = line[i] < ' ' || line[i] > '~' ? '?' : line[i];
        }
        return new String(line);
    }
}
