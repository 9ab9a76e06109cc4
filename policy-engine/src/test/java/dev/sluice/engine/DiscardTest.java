package dev.sluice.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.events.scope.Scope;
import dev.sluice.events.settings.DiscardBlock;
import dev.sluice.events.settings.DiscardRules;
import dev.sluice.events.settings.DomainBlock;
import dev.sluice.events.settings.FilterLevel;
import dev.sluice.events.settings.Handling;
import dev.sluice.events.settings.Quarantine;
import java.math.BigDecimal;
import org.junit.jupiter.api.Test;

class DiscardTest {
    private static final String ANN = "ann@example.com";
    private static final String BOB = "bob@example.com";

    private final Host host = new Host().block(Host.DOMAIN, "shop.example").allow(Host.DOMAIN, "bank.example");

    @Test
    void spamIsDiscardedFromTheScoreUp() {
        discard(Scope.PROVIDER, "15", false);

        assertThat(action(ANN, "a@else.example", "14.999")).isEqualTo(Action.Type.TO_FOLDER);
        assertThat(action(ANN, "a@else.example", "15")).isEqualTo(Action.Type.DISCARD);
    }

    @Test
    void theScoreRuleTakesOnlySpamByScore() {
        discard(Host.DOMAIN, "0", false);

        assertThat(action(ANN, "a@else.example", "1")).isEqualTo(Action.Type.DELIVER);
        assertThat(action(ANN, "a@else.example", "5")).isEqualTo(Action.Type.TAG_SUBJECT);
        assertThat(action(ANN, "a@bank.example", "50")).isEqualTo(Action.Type.DELIVER);
        assertThat(action(ANN, "a@shop.example", "50")).isEqualTo(Action.Type.TO_FOLDER);
    }

    @Test
    void mailThatIsMerelyNotAllowedIsNotDiscardedAsBlocked() {
        discard(Host.DOMAIN, "0", true);
        host.set(new DomainBlock(Host.DOMAIN, FilterLevel.EXCLUSIVE, Handling.DEFAULT, Quarantine.DEFAULT));

        assertThat(action(ANN, "a@else.example", "50")).isEqualTo(Action.Type.TO_FOLDER);
        assertThat(action(ANN, "a@shop.example", "0")).isEqualTo(Action.Type.DISCARD);
    }

    @Test
    void theNarrowestScopeThatHasRulesGivesBoth() {
        discard(Host.ACCOUNT, "15", true);
        discard(Host.GROUP, "30", false);

        assertThat(action(BOB, "a@shop.example", "0")).isEqualTo(Action.Type.DISCARD);
        assertThat(action(ANN, "a@shop.example", "0")).isEqualTo(Action.Type.TO_FOLDER);
        assertThat(action(ANN, "a@else.example", "30")).isEqualTo(Action.Type.DISCARD);

        host.set(new DiscardBlock(Host.ANN, DiscardRules.NONE));
        assertThat(action(ANN, "a@else.example", "30")).isEqualTo(Action.Type.TO_FOLDER);
    }

    @Test
    void theExplanationNamesTheRules() {
        discard(Host.DOMAIN, "15", false);

        assertThat(host.explain(mail(ANN, "a@else.example", "20")).summary())
                .startsWith("The message is spam and is discarded.")
                .endsWith("The discard rules of domain:example.com discard spam from 15 points up.");
    }

    private void discard(Scope scope, String fromScore, boolean blocked) {
        host.set(new DiscardBlock(scope, new DiscardRules(new BigDecimal(fromScore), blocked)));
    }

    private Action.Type action(String recipient, String sender, String score) {
        return host.decide(mail(recipient, sender, score)).action().type();
    }

    private static Mail mail(String recipient, String sender, String score) {
        return new Mail(recipient, sender, null, null, new BigDecimal(score), null, null);
    }
}
