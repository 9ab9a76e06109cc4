package dev.sluice.kit.api;

import dev.sluice.events.Typed;
import dev.sluice.kit.request.Fields;
import dev.sluice.kit.request.Requests;
import dev.sluice.kit.request.Upload;
import dev.sluice.kit.request.Uploads;
import io.quarkus.vertx.http.runtime.CurrentVertxRequest;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.inject.Instance;
import jakarta.ws.rs.ConstrainedTo;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.RuntimeType;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.MultivaluedMap;
import jakarta.ws.rs.ext.MessageBodyReader;
import jakarta.ws.rs.ext.Provider;
import java.io.InputStream;
import java.lang.annotation.Annotation;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.List;
import java.util.stream.Stream;

/** Makes a route's body parameter, which is a record or an {@link Upload}. */
@Provider
@ConstrainedTo(RuntimeType.SERVER)
@Consumes({MediaType.APPLICATION_JSON, MediaType.WILDCARD})
public class BodyBinder implements MessageBodyReader<Object> {
    // Looked up late: a provider is made before the settings can be read.
    private final Instance<Requests> requests;
    private final Instance<Uploads> uploads;
    private final CurrentVertxRequest current;

    BodyBinder(Instance<Requests> requests, Instance<Uploads> uploads, CurrentVertxRequest current) {
        this.requests = requests;
        this.uploads = uploads;
        this.current = current;
    }

    @Override
    public boolean isReadable(Class<?> type, Type generic, Annotation[] annotations, MediaType media) {
        return type.isRecord() || type == Upload.class;
    }

    @Override
    public Object readFrom(
            Class<Object> type,
            Type generic,
            Annotation[] annotations,
            MediaType media,
            MultivaluedMap<String, String> headers,
            InputStream unused) {
        RoutingContext request = current.getCurrent();
        if (!type.isRecord()) {
            return uploads.get().of(request);
        }
        if (!type.isAnnotationPresent(FromFields.class)) {
            return requests.get().json(request, type);
        }
        List<String> names = Stream.of(type.getRecordComponents())
                .map(RecordComponent::getName)
                .toList();
        return bind(type, requests.get().fields(request, names));
    }

    private static Object bind(Class<?> type, Fields fields) {
        RecordComponent[] components = type.getRecordComponents();
        if (type.getAnnotation(FromFields.class).strict()) {
            fields.refuseOthers(
                    Stream.of(components).map(RecordComponent::getName).toList());
        }
        Object[] values = Stream.of(components)
                .map(component -> (component.getAccessor().isAnnotationPresent(Clearable.class)
                                ? fields.get(component.getName()).map(Typed::strip)
                                : fields.filled(component.getName()))
                        .map(TextValues.parser(
                                component.getName(),
                                component.getType(),
                                component.getAccessor().getAnnotations()))
                        .orElse(null))
                .toArray();
        try {
            return type.getConstructor(
                            Stream.of(components).map(RecordComponent::getType).toArray(Class<?>[]::new))
                    .newInstance(values);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("cannot make a " + type.getName(), e);
        }
    }
}
