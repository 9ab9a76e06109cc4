package dev.sluice.kit.http;

import jakarta.xml.bind.JAXBContext;
import jakarta.xml.bind.JAXBElement;
import jakarta.xml.bind.JAXBException;
import jakarta.xml.bind.Marshaller;
import java.io.StringWriter;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Writes replies with JAXB. Each set of types has a context of its own, since vendors reuse element names. */
public final class Xml {
    private static final Map<List<Class<?>>, JAXBContext> CONTEXTS = new ConcurrentHashMap<>();

    private Xml() {}

    public static String write(JAXBElement<?> root, boolean indented, Class<?>... types) {
        StringWriter document = new StringWriter();
        document.write("<?xml version=\"1.0\" encoding=\"utf-8\"?>" + (indented ? "\n" : ""));
        try {
            Marshaller marshaller =
                    CONTEXTS.computeIfAbsent(List.of(types), Xml::context).createMarshaller();
            marshaller.setProperty(Marshaller.JAXB_FRAGMENT, true);
            marshaller.setProperty(Marshaller.JAXB_FORMATTED_OUTPUT, indented);
            marshaller.marshal(root, document);
        } catch (JAXBException e) {
            throw new IllegalStateException(e);
        }
        return document.append(indented ? "\n" : "").toString();
    }

    private static JAXBContext context(List<Class<?>> types) {
        try {
            return JAXBContext.newInstance(types.toArray(Class<?>[]::new));
        } catch (JAXBException e) {
            throw new IllegalStateException(e);
        }
    }
}
