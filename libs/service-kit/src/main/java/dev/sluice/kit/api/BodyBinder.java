package dev.sluice.kit.api;

import static java.util.function.Predicate.not;

import dev.sluice.events.InvalidValue;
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
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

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
        List<String> names = namesOf(type, "");
        Fields fields = requests.get().fields(request, names);
        if (type.getAnnotation(FromFields.class).strict()) {
            // By now the query holds only the parameters that the route declares.
            fields.refuseOthers(Stream.concat(names.stream(), request.queryParams().names().stream())
                    .toList());
        }
        return bind(type, "", fields);
    }

    private static List<String> namesOf(Class<?> type, String prefix) {
        List<String> names = new ArrayList<>();
        for (RecordComponent component : type.getRecordComponents()) {
            names.add(prefix + component.getName());
            if (component.getType().isAnnotationPresent(FromFields.class)) {
                names.addAll(namesOf(component.getType(), prefix + component.getName() + "."));
            }
        }
        return names;
    }

    private static @Nullable Object value(RecordComponent component, String name, Fields fields) {
        Class<?> type = component.getType();
        if (type == List.class) {
            return fields.all(name).stream()
                    .map(Typed::strip)
                    .filter(not(String::isEmpty))
                    .toList();
        }
        if (type.isAnnotationPresent(FromFields.class)) {
            if (fields.filled(name).isPresent()) {
                throw new InvalidValue("%s must be null, or an object with %s"
                        .formatted(name, String.join(" and ", namesOf(type, ""))));
            }
            boolean sent = fields.get(name).isPresent()
                    || namesOf(type, name + ".").stream()
                            .anyMatch(inner -> fields.get(inner).isPresent());
            return sent ? bind(type, name + ".", fields) : null;
        }
        if (component.getAccessor().isAnnotationPresent(Verbatim.class)) {
            return fields.get(name).filter(not(String::isEmpty)).orElse(null);
        }
        return (component.getAccessor().isAnnotationPresent(Clearable.class)
                        ? fields.get(name).map(Typed::strip)
                        : fields.filled(name))
                .map(TextValues.parser(name, type, component.getAccessor().getAnnotations()))
                .orElse(null);
    }

    private static Object bind(Class<?> type, String prefix, Fields fields) {
        RecordComponent[] components = type.getRecordComponents();
        Object[] values = Stream.of(components)
                .map(component -> value(component, prefix + component.getName(), fields))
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
