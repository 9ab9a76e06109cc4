package dev.sluice.testkit;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sluice.events.topic.Json;
import java.io.StringReader;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.stream.IntStream;
import javax.xml.xpath.XPathConstants;
import javax.xml.xpath.XPathExpressionException;
import javax.xml.xpath.XPathFactory;
import org.w3c.dom.NodeList;
import org.xml.sax.InputSource;

/** An answer over HTTP. */
public record Reply(HttpResponse<String> response) {
    public int status() {
        return response.statusCode();
    }

    public String text() {
        return response.body();
    }

    /** Empty if there is none. */
    public String header(String name) {
        return response.headers().firstValue(name).orElse("");
    }

    /** The id in {@code X-Sluice-Change}. Fails if there is none. */
    public String change() {
        return response.headers()
                .firstValue("X-Sluice-Change")
                .orElseThrow(() -> new AssertionError("no X-Sluice-Change: " + this));
    }

    public Reply expect(int status) {
        if (status() != status) {
            throw new AssertionError("wanted %d: %s".formatted(status, this));
        }
        return this;
    }

    public JsonNode json() {
        return Json.read(text(), JsonNode.class);
    }

    /** The text of the first XML element of that name, in any namespace. Fails if there is none. */
    public String xml(String element) {
        return xmlAll(element).stream()
                .findFirst()
                .orElseThrow(() -> new AssertionError("no <%s>: %s".formatted(element, this)));
    }

    public List<String> xmlAll(String element) {
        try {
            var found = (NodeList) XPathFactory.newDefaultInstance()
                    .newXPath()
                    .evaluate(
                            "//*[local-name()='" + element + "']",
                            new InputSource(new StringReader(text())),
                            XPathConstants.NODESET);
            return IntStream.range(0, found.getLength())
                    .mapToObj(index -> found.item(index).getTextContent())
                    .toList();
        } catch (XPathExpressionException e) {
            throw new AssertionError("not XML: " + this, e);
        }
    }

    @Override
    public String toString() {
        return "%s answered %d %s"
                .formatted(response.request(), status(), text().substring(0, Math.min(600, text().length())));
    }
}
