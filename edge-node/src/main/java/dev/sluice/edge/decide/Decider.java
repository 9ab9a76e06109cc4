package dev.sluice.edge.decide;

import dev.sluice.edge.follow.NotReady;
import dev.sluice.edge.follow.ServedView;
import dev.sluice.edge.settings.EdgeSettings;
import dev.sluice.engine.Decision;
import dev.sluice.engine.DeliveryPlan;
import dev.sluice.engine.Mail;
import dev.sluice.engine.ParsedMail;
import dev.sluice.engine.Routing;
import dev.sluice.engine.Rule;
import dev.sluice.engine.Verdict;
import dev.sluice.events.message.Via;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Decides from the view that the node serves, and counts what it decided. */
@Singleton
public final class Decider {
    private static final int VERDICTS = Verdict.values().length;
    private static final int RULES = Rule.values().length;

    private final ServedView served;
    private final MeterRegistry metrics;
    private final Routing routing;
    private final @Nullable Counter[] counters = new Counter[Via.values().length * VERDICTS * RULES];

    Decider(ServedView served, MeterRegistry metrics, EdgeSettings edge) {
        this.served = served;
        this.metrics = metrics;
        this.routing = new Routing(
                edge.filter().relaySpam(),
                Set.copyOf(edge.filter().localDomains().orElse(List.of())),
                true);
    }

    /** This host's settings for spam that would leave it. */
    public Routing routing() {
        return routing;
    }

    /** Throws {@link NotReady} until the node has a whole view. */
    public DeliveryPlan decide(Mail mail, Via via) {
        ParsedMail parsed = ParsedMail.of(via == Via.POLICY ? mail.beforeChecks() : mail);
        DeliveryPlan plan = served.view().plan(parsed, routing, Instant.now());
        count(via, plan.decision());
        return plan;
    }

    /** For the content filter, which tries several decisions and carries out one. */
    public void count(Via via, Decision decision) {
        counter(via, decision.verdict(), decision.reason().rule()).increment();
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
