package dev.sluice.domainspam;

import static dev.sluice.testkit.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.events.address.LocalPart;
import dev.sluice.events.directory.Mailbox;
import dev.sluice.events.directory.MailboxType;
import dev.sluice.events.directory.UserType;
import dev.sluice.events.input.InputEvent;
import dev.sluice.events.input.Version;
import dev.sluice.events.topic.Json;
import dev.sluice.events.topic.Topics;
import io.quarkus.test.junit.QuarkusTest;
import java.time.Instant;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Follows renames as the directory's topic tells them. */
@QuarkusTest
class RenamesIT extends ServiceIT {
    @Test
    void policyReachesTheLastNameInAnyOrderAndWhatIsThereStays() {
        String anns = "/lists/mailbox:" + tenant.ann() + "/entries";
        String bobs = "/lists/mailbox:" + tenant.bob() + "/entries";
        admin.api("POST", anns, Map.of("kind", "block", "pattern", "a.example", "note", "old"))
                .expect(201);
        admin.api("POST", anns, Map.of("kind", "block", "pattern", "b.example", "note", "moved"))
                .expect(201);
        admin.api("POST", bobs, Map.of("kind", "block", "pattern", "a.example", "note", "newer"))
                .expect(201);
        Mailbox between = mailbox(tenant.annId() + 1_000_000_000);

        publishDelete(between.withRenamedTo(mailbox(tenant.bobId())));
        publishDelete(mailbox(tenant.annId()).withRenamedTo(between));
        publishDelete(mailbox(tenant.annId()).withRenamedTo(between));

        eventually(() -> assertThat(admin.api("GET", bobs).json().findValuesAsText("note"))
                .containsExactly("newer", "moved"));
    }

    private Mailbox mailbox(long id) {
        return new Mailbox(
                id, tenant.domainId(), null, new LocalPart("m" + id), UserType.USER, MailboxType.STANDARD, null);
    }

    private static void publishDelete(Mailbox gone) {
        InputEvent event = new InputEvent(
                InputEvent.SCHEMA, new Version(1, 1_000_000), Instant.now(), gone.lane(), null, gone, null);
        DEPLOYMENT.topic(Topics.DIRECTORY).send(Topics.partition(gone.lane()), event.key(), Json.write(event));
    }
}
