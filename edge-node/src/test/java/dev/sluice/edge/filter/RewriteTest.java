package dev.sluice.edge.filter;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.edge.scanner.Scan;
import dev.sluice.engine.Action;
import dev.sluice.engine.Decision;
import dev.sluice.engine.DeliveryPlan;
import dev.sluice.engine.Merge;
import dev.sluice.engine.Policy;
import dev.sluice.engine.Reason;
import dev.sluice.engine.Rule;
import dev.sluice.engine.Verdict;
import dev.sluice.engine.View;
import dev.sluice.events.Source;
import dev.sluice.events.address.Address;
import dev.sluice.events.directory.Domain;
import dev.sluice.events.effective.MailboxRecord;
import dev.sluice.mail.message.Field;
import dev.sluice.mail.message.Header;
import dev.sluice.mail.message.HeaderText;
import dev.sluice.mail.message.RawMessage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RewriteTest {
    private static final String BODY = "\r\nSubject: in the body\r\nX-Sluice-Action: in the body\r\n";
    private static final Reason REASON = new Reason(Rule.SCORE, "provider", Source.DEFAULT, null);

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        [SPAM]   | Subject: Hello~                         | Subject: [SPAM] Hello~
        [SPAM]   | subject:~\tHello~ there~                | Subject: [SPAM] Hello~ there~
        [SPAM]   | Subject:~                               | Subject: [SPAM]~
        [SPAM]   | Subject: =?iso-8859-1?q?=E5r?=~         | Subject: [SPAM] =?iso-8859-1?q?=E5r?=~
        [SPAM]   | Subject: [SPAM] Hello~                  | Subject: [SPAM] Hello~
        [SPAM]   | Subject: =?utf-8?q?=5BSPAM=5D_Hi?=~     | Subject: =?utf-8?q?=5BSPAM=5D_Hi?=~
        [SPAM]   | Subject: a~Subject: b~                  | Subject: [SPAM] a~Subject: [SPAM] b~
        [å]      | Subject: Hello~                         | Subject: =?UTF-8?B?W8OlXQ==?=~ Hello~
        [å]      | Subject: =?iso-8859-1?q?=E5r?=~         | Subject: =?UTF-8?B?W8OlXSA=?=~ =?iso-8859-1?q?=E5r?=~
        ''       | Subject: Hello~                         | Subject: Hello~
        """)
    void aSubjectIsTaggedOnceAndKeepsItsBytes(String tag, String before, String after) throws IOException {
        assertThat(rewritten(lines(before) + BODY, possibleSpam(Action.Type.TAG_SUBJECT, tag), Map.of()))
                .endsWith("source=default\r\n" + lines(after) + BODY);
    }

    @Test
    void aMissingSubjectIsAdded() throws IOException {
        assertThat(rewritten("To: a@b.example\r\n" + BODY, possibleSpam(Action.Type.TAG_SUBJECT, "[SPAM]"), Map.of()))
                .contains("\r\nSubject: [SPAM]\r\n")
                .endsWith("To: a@b.example\r\n" + BODY);
    }

    @Property(seed = "1", tries = 500)
    void anyTagReadsBackAsItselfOnLinesOfLegalLength(@ForAll("tags") String tag, @ForAll boolean encoded) {
        Field tagged = HeaderText.tagged(Field.of("Subject", encoded ? "=?utf-8?q?~hello?=" : "~hello"), tag);
        assertThat(HeaderText.decode(tagged.value())).isEqualTo(tag + " ~hello");
        assertThat(tagged.raw().lines()).allMatch(line -> line.matches("(Subject:)? [ -~]{1,900}"));
        assertThat(HeaderText.tagged(tagged, tag)).isEqualTo(tagged);
    }

    @Provide
    Arbitrary<String> tags() {
        return Arbitraries.of("a", "[", " ", "å", "😀", "=?utf-8?q?x?=", "\"", "<b>")
                .list()
                .ofMaxSize(200)
                .map(pieces -> "[" + String.join("", pieces) + "]");
    }

    @Test
    void sluicesOwnFieldsAreNeverTakenFromTheMessage() throws IOException {
        String forged =
                " extends\r\nx-sluice-action : deliver\r\nX-Sluice-Result: clean;\r\n folded\r\nno field\r\nX-SLUICE-Possible-Spam: x\r\nTo: a@b.example\r\n";
        assertThat(rewritten(forged + BODY, possibleSpam(Action.Type.ADD_HEADER, "maybe"), Map.of("fold_headers", "0")))
                .isEqualTo(lines(
                                "X-Sluice-Action: add_header~X-Sluice-Possible-Spam: maybe~X-Sluice-Result: possible_spam; action=add_header; rule=score; score=7.5; scope=provider; source=default~ extends~no field~To: a@b.example~")
                        + BODY);
    }

    @Test
    void spamAssassinsMarkingAppliesToSpamAlone() throws IOException {
        String message = "From: a@b.example\r\nSubject: Hello\r\nContent-Type: text/html\r\n" + BODY;
        Decision spam = new Decision(Verdict.SPAM, new Action(Action.Type.TO_FOLDER, null, null, null), REASON);
        assertThat(rewritten(message, spam, Map.of("rewrite_header", "From (_SCORE_) <x@y>")))
                .contains("From: ([7.5] <x@y>)\r\n a@b.example\r\n");

        Map<String, String> preferences = Map.of("rewrite_header", "Subject *S*", "report_safe", "2");
        String[] parts = rewritten(message, spam, preferences).split("\r\n--sluice-[0-9a-f-]{36}", -1);
        assertThat(parts).hasSize(4);
        assertThat(parts[0]).contains("Subject: *S* Hello", "multipart/mixed").doesNotContain("text/html");
        assertThat(parts[2]).contains("Content-Type: text/plain\r\n").endsWith("\r\n\r\n" + message);
        assertThat(rewritten(message, possibleSpam(Action.Type.ADD_HEADER, "x"), preferences))
                .endsWith("source=default\r\n" + message);
    }

    @Test
    void spamForTheFolderOrAnotherHostIsFlaggedAndPossibleSpamIsNot() throws IOException {
        for (Action.Type type : List.of(Action.Type.TO_FOLDER, Action.Type.ADD_HEADER)) {
            Decision spam = new Decision(Verdict.SPAM, new Action(type, "x", null, null), REASON);
            assertThat(rewritten(BODY, spam, Map.of())).contains("\r\nX-Spam-Flag: YES\r\n");
        }
        assertThat(rewritten(BODY, possibleSpam(Action.Type.ADD_HEADER, "x"), Map.of()))
                .doesNotContain("X-Spam-Flag");
    }

    private String rewritten(String message, Decision decision, Map<String, String> preferences) throws IOException {
        View view = new View();
        Address ann = Address.parse("ann@example.com");
        view.put(Merge.domain(new Domain(1, 1, ann.domain(), null), List.of()));
        view.put(new MailboxRecord(1, ann, 1, 1, null, null, null, null, null, preferences));
        Policy policy = view.policy(ann.toString()).orElseThrow();
        DeliveryPlan plan = new DeliveryPlan(decision, policy, policy, false, null, null);

        RawMessage raw = RawMessage.of(message.getBytes(ISO_8859_1));
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        new Rewrite(raw, Header.read(raw), AddedHeaders.of(plan, Scan.of(new BigDecimal("7.50")), false)).writeTo(out);
        return out.toString(ISO_8859_1);
    }

    private static Decision possibleSpam(Action.Type type, @Nullable String text) {
        return new Decision(Verdict.POSSIBLE_SPAM, new Action(type, text, null, null), REASON);
    }

    private static String lines(String text) {
        return text.replace("~", "\r\n");
    }
}
