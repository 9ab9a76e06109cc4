package dev.sluice.trace.quarantine;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.mail.message.RawMessage;
import dev.sluice.mail.mime.AttachmentNames;
import dev.sluice.testkit.fuzz.Fuzzer;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import org.jsoup.Jsoup;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The path from a sender's bytes to what a person is shown. */
public class MessageContentTest {
    private static final String MESSAGE = """
      Subject: =?iso-8859-1?Q?Gr=FC=DFe?=
      Content-Type: multipart/mixed; boundary=b

      --b
      Content-Type: text/plain; charset=windows-1252
      Content-Transfer-Encoding: quoted-printable

      5 =80
      --b
      Content-Type: text/html

      <link rel=stylesheet href=//t.example/s><style>p{background:url(//t.example)}</style><script>go()</script>
      <form action=//t.example><input name=p></form><img src=//t.example/pixel alt=Logo><svg onload=go()></svg>
      <p style="color:red" onclick=go()><a href="https://bank.example@evil.example/x">bank.example</a></p>
      --b
      Content-Type: application/pdf; name*=utf-8''%C3%A5.pdf
      Content-Transfer-Encoding: base64

      MTIzNDU=
      --b--
      """;

    @Test
    void textIsDecodedAndAttachmentsAreNamed() throws IOException {
        MessageContent content = content(MESSAGE);
        assertThat(content.headers()).contains(new MessageContent.HeaderField("Subject", "Grüße"));
        assertThat(content.text()).isEqualTo("5 €");
        assertThat(content.attachments()).containsExactly(new MessageContent.Attachment("å.pdf", "application/pdf", 5));
        assertThat(content.complete()).isTrue();
    }

    @Test
    void htmlLoadsNothingAndShowsWhereALinkLeads() throws IOException {
        assertThat(content(MESSAGE).html().strip()).isEqualTo("Logo\n<p><u>bank.example<b> [evil.example]</b></u></p>");
    }

    @Test
    void aMessagePastALimitIsShownInPartAndSaysSo() throws IOException {
        assertThat(content("\n" + "line\n".repeat(1 << 20)))
                .matches(shown -> !shown.complete() && shown.text().length() < 300_000);
        assertThat(content("Content-Type: message/rfc822\n\n".repeat(100)).complete())
                .isFalse();
        assertThat(content("Content-Type: text/html\n\n" + "<b>x".repeat(50_000)))
                .matches(shown -> shown.html().contains("x"));
    }

    @Test
    @Tag("slow")
    void noMessageFailsOrKeepsAnAttribute() throws IOException {
        Fuzzer.run(MessageContentTest.class, MESSAGE);
    }

    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        assertThat(Jsoup.parse(MessageContent.of(new ByteArrayInputStream(input))
                                .html())
                        .getAllElements())
                .allMatch(element ->
                        element.attributesSize() == 0 && !element.tagName().matches("script|style|img|form|svg|a"));
        assertThat(AttachmentNames.of(RawMessage.of(input))).hasSizeLessThan(1000);
    }

    private static MessageContent content(String message) throws IOException {
        return MessageContent.of(new ByteArrayInputStream(message.getBytes(ISO_8859_1)));
    }
}
