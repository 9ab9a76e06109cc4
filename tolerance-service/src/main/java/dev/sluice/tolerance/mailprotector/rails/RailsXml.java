package dev.sluice.tolerance.mailprotector.rails;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sluice.kit.http.Xml;
import jakarta.ws.rs.core.Response;
import jakarta.xml.bind.JAXBElement;
import jakarta.xml.bind.annotation.XmlAccessType;
import jakarta.xml.bind.annotation.XmlAccessorType;
import jakarta.xml.bind.annotation.XmlAnyElement;
import jakarta.xml.bind.annotation.XmlAttribute;
import jakarta.xml.bind.annotation.XmlType;
import jakarta.xml.bind.annotation.XmlValue;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import javax.xml.namespace.QName;
import org.jspecify.annotations.Nullable;

/** An element of a reply as Rails writes it: one child a line, and an attribute for what is not text. */
public final class RailsXml {
    public static final String MEDIA_TYPE = "application/xml; charset=utf-8";

    private final String name;
    private final Parent element = new Parent();

    /** An element with children. */
    @XmlAccessorType(XmlAccessType.FIELD)
    @XmlType(name = "")
    static final class Parent {
        @XmlAttribute
        @Nullable
        String type;

        @XmlAnyElement
        List<JAXBElement<?>> children = new ArrayList<>();
    }

    /** An element with a value. */
    @XmlAccessorType(XmlAccessType.FIELD)
    @XmlType(name = "")
    static final class Leaf {
        @XmlAttribute
        @Nullable
        String type;

        @XmlAttribute
        @Nullable
        Boolean nil;

        @XmlValue
        String value = "";
    }

    public RailsXml(String name) {
        this.name = name;
    }

    public static RailsXml array(String name, List<RailsXml> items) {
        RailsXml array = new RailsXml(name);
        array.element.type = "array";
        items.forEach(item -> array.element.children.add(item.named()));
        return array;
    }

    public RailsXml text(String field, @Nullable String value) {
        return add(field, null, value);
    }

    public RailsXml number(String field, @Nullable Long value) {
        return add(field, "integer", value);
    }

    public RailsXml time(String field, Instant value) {
        return add(field, "datetime", value.truncatedTo(ChronoUnit.SECONDS));
    }

    public String document() {
        return Xml.write(named(), true, Parent.class, Leaf.class);
    }

    public Response.ResponseBuilder reply(int status) {
        return Response.status(status).type(MEDIA_TYPE).entity(document().getBytes(UTF_8));
    }

    private RailsXml add(String field, @Nullable String type, @Nullable Object value) {
        Leaf leaf = new Leaf();
        leaf.type = type;
        leaf.nil = value == null ? Boolean.TRUE : null;
        leaf.value = Objects.toString(value, "");
        element.children.add(new JAXBElement<>(new QName(field), Leaf.class, leaf));
        return this;
    }

    private JAXBElement<Parent> named() {
        return new JAXBElement<>(new QName(name), Parent.class, element);
    }
}
