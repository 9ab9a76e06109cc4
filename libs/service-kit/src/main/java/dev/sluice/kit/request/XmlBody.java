package dev.sluice.kit.request;

import dev.sluice.events.Typed;
import dev.sluice.kit.error.Refusal;
import java.io.StringReader;
import java.util.MissingResourceException;
import javax.xml.XMLConstants;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** Reads an XML document into fields: each element without children is one, named by its path. */
final class XmlBody {
    private XmlBody() {}

    static Fields read(String text, int nesting) {
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLConstants.ACCESS_EXTERNAL_DTD, "");
        try {
            XMLStreamReader reader = factory.createXMLStreamReader(new StringReader(text));
            Fields fields = new Fields();
            while (reader.hasNext()) {
                int event = reader.next();
                if (event == XMLStreamConstants.DTD) {
                    throw Refusal.malformed("The XML has a DTD, which is not allowed.");
                }
                if (event == XMLStreamConstants.START_ELEMENT) {
                    element(reader, "", 1, nesting, fields);
                }
            }
            return fields;
        } catch (XMLStreamException | MissingResourceException e) {
            // The JDK's parser lacks the text of some of its errors inside a DTD, and fails on looking it up.
            throw Refusal.malformed("The XML does not parse: "
                    + Typed.shortened(String.valueOf(e.getMessage()).replace('\n', ' ')));
        }
    }

    private static void element(XMLStreamReader reader, String outer, int depth, int nesting, Fields fields)
            throws XMLStreamException {
        if (depth > nesting) {
            throw Refusal.malformed("The XML is nested deeper than the limit of %d.".formatted(nesting));
        }
        String name = JsonBody.nested(outer, reader.getLocalName());
        StringBuilder text = new StringBuilder();
        boolean hasChildren = false;
        for (int event = reader.next(); event != XMLStreamConstants.END_ELEMENT; event = reader.next()) {
            if (event == XMLStreamConstants.START_ELEMENT) {
                hasChildren = true;
                element(reader, name, depth + 1, nesting, fields);
            } else if (event == XMLStreamConstants.CHARACTERS || event == XMLStreamConstants.CDATA) {
                text.append(reader.getText());
            }
        }
        boolean hasText = !text.toString().isBlank();
        if (hasChildren && hasText) {
            throw Refusal.malformed(
                    "The XML element %s holds both text and elements. Write < in text as &lt;.".formatted(name));
        }
        // An empty root is a document with no fields, unless it is a bare id that is being cleared.
        if (!hasChildren && (depth > 1 || hasText || name.matches(".*[_-]id"))) {
            fields.add(name, text.toString());
        }
    }
}
