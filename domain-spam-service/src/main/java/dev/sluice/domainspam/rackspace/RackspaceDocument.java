package dev.sluice.domainspam.rackspace;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonIgnore;
import dev.sluice.events.topic.Json;
import dev.sluice.kit.http.Xml;
import io.quarkus.runtime.annotations.RegisterForReflection;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.core.Response;
import jakarta.xml.bind.JAXBElement;
import jakarta.xml.bind.annotation.XmlAccessType;
import jakarta.xml.bind.annotation.XmlAccessorType;
import jakarta.xml.bind.annotation.XmlAttribute;
import jakarta.xml.bind.annotation.XmlTransient;
import java.util.Locale;
import javax.xml.namespace.QName;
import org.jspecify.annotations.Nullable;

/**
 * A reply that can be XML or JSON. Its namespace is written as a plain attribute: Rackspace uses the same elements in
 * nine namespaces, always as the default one, and clients match the text with no prefix.
 */
@XmlTransient
@XmlAccessorType(XmlAccessType.FIELD)
@RegisterForReflection
public abstract class RackspaceDocument {
    static final String XML = "text/xml; charset=utf-8";
    static final String JSON = "application/json; charset=utf-8";

    @XmlAttribute(name = "xmlns:xsi")
    @JsonIgnore
    @Nullable
    String xsi;

    @XmlAttribute(name = "xmlns:xsd")
    @JsonIgnore
    @Nullable
    String xsd;

    @XmlAttribute
    @JsonIgnore
    @Nullable
    String xmlns;

    /** In the format that the request accepts. */
    public Response reply(RoutingContext request, String root, String namespace) {
        boolean json = wantsJson(request);
        return Response.ok((json ? Json.write(this) : xml(root, namespace)).getBytes(UTF_8))
                .type(json ? JSON : XML)
                .build();
    }

    String xml(String root, @Nullable String namespace) {
        xsi = "http://www.w3.org/2001/XMLSchema-instance";
        xsd = "http://www.w3.org/2001/XMLSchema";
        xmlns = namespace;
        return Xml.write(new JAXBElement<>(new QName(root), type(), this), false, getClass());
    }

    static boolean wantsJson(RoutingContext request) {
        String accept =
                requireNonNullElse(request.request().getHeader("Accept"), "").toLowerCase(Locale.ROOT);
        int json = accept.indexOf("application/json");
        int xml = accept.indexOf("/xml");
        return json >= 0 && (xml < 0 || json < xml);
    }

    // Declaring the element as its own class keeps JAXB from adding xsi:type.
    @SuppressWarnings("unchecked")
    private Class<RackspaceDocument> type() {
        return (Class<RackspaceDocument>) getClass();
    }
}
