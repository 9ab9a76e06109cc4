package dev.sluice.trace.quarantine;

import dev.sluice.events.Typed;
import dev.sluice.mail.message.Bytes;
import java.net.IDN;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;
import org.jsoup.nodes.Element;
import org.jsoup.nodes.TextNode;
import org.jsoup.safety.Cleaner;
import org.jsoup.safety.Safelist;

/** Leaves of a sender's HTML only its text and structure. Nothing in it loads, runs or leads anywhere. */
final class SafeHtml {
    private static final Safelist KEPT = Safelist.none()
            .addTags(
                    "b",
                    "blockquote",
                    "br",
                    "caption",
                    "code",
                    "dd",
                    "div",
                    "dl",
                    "dt",
                    "em",
                    "h1",
                    "h2",
                    "h3",
                    "h4",
                    "h5",
                    "h6",
                    "hr",
                    "i",
                    "li",
                    "ol",
                    "p",
                    "pre",
                    "small",
                    "span",
                    "strong",
                    "sub",
                    "sup",
                    "table",
                    "tbody",
                    "td",
                    "tfoot",
                    "th",
                    "thead",
                    "tr",
                    "u",
                    "ul");

    /** As a browser reads it: a backslash is a slash, and what stands before the last {@code @} is no part of the host. */
    private static final Pattern HOST =
            Pattern.compile("(?i)(?:https?|ftp):[/\\\\]*+(?:[^/\\\\?#@]*+@)*+([^/\\\\?#]++)");

    private SafeHtml() {}

    static String of(String html) {
        Document document = Jsoup.parse(html);
        document.select("img[alt]").forEach(image -> image.replaceWith(new TextNode(image.attr("alt"))));
        for (Element link : document.select("a[href]")) {
            Matcher host = HOST.matcher(link.attr("href").replaceAll("[\\x00-\\x20]", ""));
            if (host.lookingAt()) {
                link.tagName("u").appendElement("b").text(" [" + inAscii(Typed.shortened(host.group(1))) + "]");
            }
        }
        Document clean = new Cleaner(KEPT).clean(document);
        clean.outputSettings().prettyPrint(false);
        return clean.body().html();
    }

    /** So that a look-alike of another host's name shows as what it is. */
    private static String inAscii(String host) {
        try {
            return IDN.toASCII(host, IDN.ALLOW_UNASSIGNED);
        } catch (IllegalArgumentException noName) {
            return Bytes.escaped(host, 200);
        }
    }
}
