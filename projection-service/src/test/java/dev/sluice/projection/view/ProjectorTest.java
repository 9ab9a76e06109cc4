package dev.sluice.projection.view;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.events.input.InputEvent;
import dev.sluice.events.input.Version;
import dev.sluice.events.list.Kind;
import dev.sluice.events.list.ListEntry;
import dev.sluice.events.pattern.Pattern;
import dev.sluice.events.scope.Scope;
import dev.sluice.events.topic.Topics;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class ProjectorTest {
    @Test
    void aRoundHoldsAtMostOneChangeOfEachLaneAndALanesChangesKeepTheirOrder() {
        List<Input> batch = List.of(
                input("a1", 1, 10),
                input("b1", 2, 11),
                input("a1-too", 1, 10),
                input("a2", 1, 12),
                input("c1", 3, 13),
                input("a3", 1, 14),
                input("b2", 2, 15));
        assertThat(Projector.rounds(batch))
                .map(round -> round.stream().map(Input::key).toList())
                .containsExactly(List.of("a1", "b1", "a1-too", "c1"), List.of("a2", "b2"), List.of("a3"));
    }

    private static Input input(String key, long domain, long change) {
        Scope lane = Scope.domain(domain);
        ListEntry entry =
                new ListEntry(1, lane, Kind.BLOCK, Pattern.ofCanonical("@x.example"), "x.example", null, null, false);
        return new Input(
                Topics.DOMAIN_SPAM,
                0,
                key,
                new InputEvent(InputEvent.SCHEMA, new Version(1, change), Instant.EPOCH, lane, null, null, entry));
    }
}
