package dev.sluice.system.openapi;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.StringReader;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;

/** Reads XML into the JSON value that it stands for by a schema's {@code xml} keywords, so that it can be validated. */
record XmlValue(Document document) {
    private static final JsonNodeFactory JSON = JsonNodeFactory.instance;

    JsonNode read(String xml, JsonNode schema) {
        Element root = parse(xml);
        JsonNode form = forms(schema)
                .filter(each -> xmlOf(each).path("name").asText().equals(root.getLocalName())
                        && xmlOf(each).path("namespace").asText().equals(Objects.toString(root.getNamespaceURI(), "")))
                .findFirst()
                .orElseThrow(() -> new AssertionError("the root element is not documented: " + xml));
        return value(root, form);
    }

    /** The {@code xml} keyword, which may stand beside a reference or behind it. */
    JsonNode xmlOf(JsonNode schema) {
        return schema.has("xml") || !schema.has("$ref")
                ? schema.path("xml")
                : xmlOf(document.root().requiredAt(schema.get("$ref").asText().substring(1)));
    }

    private Stream<JsonNode> forms(JsonNode schema) {
        JsonNode resolved = document.resolve(schema);
        return Stream.concat(
                Stream.of(schema),
                Stream.of("anyOf", "oneOf")
                        .flatMap(choice -> resolved.path(choice).valueStream()));
    }

    private JsonNode value(Element element, JsonNode reference) {
        JsonNode schema = document.resolve(reference);
        if (element.getAttribute("nil").equals("true")) {
            return JSON.nullNode();
        }
        if (schema.has("items")) {
            ArrayNode items = JSON.arrayNode();
            for (Element item : children(element)) {
                assertThat(item.getLocalName())
                        .isEqualTo(xmlOf(schema.get("items")).path("name").asText());
                items.add(value(item, schema.get("items")));
            }
            return items;
        }
        if (!schema.has("properties")) {
            return scalar(element.getTextContent(), schema);
        }
        ObjectNode fields = JSON.objectNode();
        schema.get("properties").forEachEntry((name, field) -> {
            if (xmlOf(field).path("attribute").asBoolean() && element.hasAttribute(name)) {
                fields.set(name, scalar(element.getAttribute(name), field));
            }
        });
        children(element)
                .forEach(child -> fields.set(
                        child.getLocalName(),
                        value(child, schema.get("properties").path(child.getLocalName()))));
        return fields;
    }

    private static JsonNode scalar(String text, JsonNode schema) {
        String type = schema.path("type").toString();
        if (type.contains("integer") && text.matches("-?\\d+")) {
            return JSON.numberNode(Long.parseLong(text));
        }
        return type.contains("boolean") && text.matches("true|false")
                ? JSON.booleanNode(Boolean.parseBoolean(text))
                : JSON.textNode(text);
    }

    private static List<Element> children(Element parent) {
        NodeList nodes = parent.getChildNodes();
        return IntStream.range(0, nodes.getLength())
                .mapToObj(nodes::item)
                .filter(Element.class::isInstance)
                .map(Element.class::cast)
                .toList();
    }

    private static Element parse(String xml) {
        try {
            return DocumentBuilderFactory.newDefaultNSInstance()
                    .newDocumentBuilder()
                    .parse(new InputSource(new StringReader(xml)))
                    .getDocumentElement();
        } catch (IOException | SAXException | ParserConfigurationException e) {
            throw new AssertionError("not XML: " + xml, e);
        }
    }
}
