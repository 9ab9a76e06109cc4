package dev.sluice.edge.decide;

import dev.sluice.edge.follow.NotReady;
import dev.sluice.edge.follow.ServedView;
import dev.sluice.engine.Decision;
import dev.sluice.engine.Mail;
import dev.sluice.engine.Rule;
import dev.sluice.engine.Verdict;
import dev.sluice.engine.View;
import dev.sluice.events.message.Via;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.inject.Singleton;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Decides from the view that the node serves, and counts what it decided. */
@Singleton
public final class Decider {
    private static final int VERDICTS = Verdict.values().length;
    private static final int RULES = Rule.values().length;

    private final ServedView served;
    private final MeterRegistry metrics;
    private final @Nullable Counter[] counters = new Counter[Via.values().length * VERDICTS * RULES];

    Decider(ServedView served, MeterRegistry metrics) {
        this.served = served;
        this.metrics = metrics;
    }

    /** Throws {@link NotReady} until the node has a whole view. */
    public Decision decide(Mail mail, Via via) {
        View view = served.view();
        Decision decision =
                via == Via.POLICY ? view.decideBeforeChecks(mail, Instant.now()) : view.decide(mail, Instant.now());
        count(via, decision.verdict(), decision.reason().rule());
        return decision;
    }

    /** For the content filter, which tries several decisions and carries out one. */
    public void count(Via via, Verdict verdict, Rule rule) {
        counter(via, verdict, rule).increment();
    }

    @SuppressWarnings("EnumOrdinal") // Looking a counter up by its tags would take longer than the decision.
    private Counter counter(Via via, Verdict verdict, Rule rule) {
        int slot = (via.ordinal() * VERDICTS + verdict.ordinal()) * RULES + rule.ordinal();
        Counter counter = counters[slot];
        if (counter == null) {
            // A race is harmless: the registry gives both threads the same counter.
            counter = metrics.counter(
                    "sluice.edge.decisions",
                    "via",
                    via.spelling(),
                    "verdict",
                    verdict.spelling(),
                    "rule",
                    rule.spelling());
            counters[slot] = counter;
        }
        return counter;
    }
}
