package dev.sluice.kit.api;

import dev.sluice.events.Typed;
import dev.sluice.events.input.ChangeId;
import dev.sluice.events.scope.ScopeName;
import jakarta.ws.rs.ConstrainedTo;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.RuntimeType;
import jakarta.ws.rs.ext.ParamConverter;
import jakarta.ws.rs.ext.ParamConverterProvider;
import jakarta.ws.rs.ext.Provider;
import java.lang.annotation.Annotation;
import java.lang.reflect.Type;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Parses the typed path and query parameters of Sluice's own routes. */
@Provider
@ConstrainedTo(RuntimeType.SERVER)
public class ParameterConverters implements ParamConverterProvider {
    private record Converter<T>(Function<String, ?> parser) implements ParamConverter<T> {
        @Override
        @SuppressWarnings("unchecked") // The parser was chosen by the type, which may be a primitive one.
        public T fromString(String text) {
            return (T) parser.apply(text);
        }

        @Override
        public String toString(T value) {
            return String.valueOf(value);
        }
    }

    @Override
    public <T> @Nullable ParamConverter<T> getConverter(Class<T> type, Type generic, Annotation[] annotations) {
        String inQuery = TextValues.find(annotations, QueryParam.class)
                .map(QueryParam::value)
                .orElse(null);
        if (inQuery != null) {
            return new Converter<>(
                    type == String.class
                            ? text -> Typed.line(inQuery, text)
                            : TextValues.parser(inQuery, type, annotations));
        }
        if (type == ScopeName.class) {
            return new Converter<>(ScopeName::parse);
        }
        return type == ChangeId.class ? new Converter<>(ChangeId::parse) : null;
    }
}
