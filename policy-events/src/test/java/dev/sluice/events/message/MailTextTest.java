package dev.sluice.events.message;

import static org.assertj.core.api.Assertions.assertThat;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MailTextTest {
    @ParameterizedTest
    @CsvSource({
        "<1@x.example> (added by relay.example), <1@x.example>",
        "(by <a@y.example> (twice \\))) <1@x.example>, <1@x.example>",
        "<1@x.example> <2@x.example>, <1@x.example>",
        "<1(2)@x.example>, <1(2)@x.example>",
        "1@x.example (no brackets), 1@x.example",
        "(nothing else), (nothing else)"
    })
    void aMessageIdLosesWhatStandsAroundIt(String field, String id) {
        assertThat(MailText.messageId(field)).isEqualTo(id);
    }

    @Property(seed = "1")
    void aRecordedMessageIdReadsBackTheSame(
            @ForAll @Chars({'a', '@', '<', '>', '(', ')', '\\', ' '}) @StringLength(max = 12) String field) {
        String id = MailText.messageId(field);
        assertThat(MailText.messageId(id)).isEqualTo(id);
    }
}
