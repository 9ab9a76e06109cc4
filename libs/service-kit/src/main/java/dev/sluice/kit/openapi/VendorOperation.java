package dev.sluice.kit.openapi;

import java.util.List;
import java.util.Map;
import org.eclipse.microprofile.openapi.OASFactory;
import org.eclipse.microprofile.openapi.models.Components;
import org.eclipse.microprofile.openapi.models.Operation;
import org.eclipse.microprofile.openapi.models.media.Content;
import org.eclipse.microprofile.openapi.models.media.MediaType;
import org.eclipse.microprofile.openapi.models.parameters.Parameter;
import org.eclipse.microprofile.openapi.models.parameters.RequestBody;

/** One OpenAPI operation of a vendor's API, built from components that {@code META-INF/openapi.yaml} names. */
public final class VendorOperation {
    private final Operation operation;
    private final Components components;
    private final Content annotated;

    /** Drops the body and the answers that the scan guessed from the route's signature. */
    VendorOperation(Operation operation, Components components) {
        this.operation = operation;
        this.components = components;
        RequestBody scanned = operation.getRequestBody();
        annotated = scanned == null || scanned.getContent() == null ? OASFactory.createContent() : scanned.getContent();
        operation.setRequestBody(null);
        operation.setResponses(OASFactory.createAPIResponses());
    }

    public VendorOperation id(String id) {
        operation.setOperationId(id);
        return this;
    }

    /** Sets the body, with the examples in the route's own annotation. */
    public VendorOperation takes(String requestBody) {
        RequestBody shared = named(components.getRequestBodies(), requestBody);
        Content content = OASFactory.createContent();
        shared.getContent().getMediaTypes().forEach((type, form) -> {
            MediaType example = annotated.getMediaType(type);
            content.addMediaType(
                    type,
                    OASFactory.createMediaType()
                            .schema(form.getSchema())
                            .example(example == null ? null : example.getExample()));
        });
        operation.setRequestBody(OASFactory.createRequestBody()
                .description(shared.getDescription())
                .required(shared.getRequired())
                .content(content));
        return this;
    }

    public VendorOperation answers(int status, String response) {
        named(components.getResponses(), response);
        operation
                .getResponses()
                .addAPIResponse(
                        String.valueOf(status), OASFactory.createAPIResponse().ref(response));
        return this;
    }

    public VendorOperation parameters(List<String> names) {
        names.forEach(
                name -> operation.addParameter(OASFactory.createParameter().ref(name)));
        return this;
    }

    /** Makes the fields of a body's schema, except those named, the operation's query parameters. */
    public VendorOperation queryOf(String schema, String... except) {
        if (operation.getParameters() != null) {
            operation.setParameters(operation.getParameters().stream()
                    .filter(parameter -> parameter.getIn() != Parameter.In.QUERY)
                    .toList());
        }
        named(components.getSchemas(), schema).getProperties().forEach((name, field) -> {
            if (!List.of(except).contains(name)) {
                // With no example, since the browsable docs would send it, and some GETs write when they have fields.
                operation.addParameter(OASFactory.createParameter()
                        .name(name)
                        .in(Parameter.In.QUERY)
                        .description(field.getDescription())
                        .schema(OASFactory.createSchema().type(field.getType()).enumeration(field.getEnumeration())));
            }
        });
        return this;
    }

    void errorsOf(String vendor) {
        components.getResponses().keySet().stream()
                .filter(name -> name.matches(vendor + "\\d{3}"))
                .forEach(name -> answers(Integer.parseInt(name.substring(vendor.length())), name));
    }

    private static <T> T named(Map<String, T> components, String name) {
        T component = components.get(name);
        if (component == null) {
            throw new IllegalStateException("META-INF/openapi.yaml has no component " + name);
        }
        return component;
    }
}
