package dev.sluice.kit.api;

import dev.sluice.events.Named;
import dev.sluice.events.Typed;
import dev.sluice.events.scope.ScopeName;
import dev.sluice.kit.request.Fields;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
import java.lang.annotation.Annotation;
import java.math.BigDecimal;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** Parses a field or a query parameter into its declared type, as people type it. Each refusal names the field. */
final class TextValues {
    private TextValues() {}

    static Function<String, ?> parser(String field, Class<?> type, Annotation[] annotations) {
        if (type == String.class) {
            return text -> text;
        }
        if (type == boolean.class || type == Boolean.class) {
            return text -> Typed.flag(field, text);
        }
        if (type == int.class || type == Integer.class) {
            long least = find(annotations, Min.class).map(Min::value).orElse((long) Integer.MIN_VALUE);
            long most = find(annotations, Max.class).map(Max::value).orElse((long) Integer.MAX_VALUE);
            return text -> (int) Typed.wholeNumber(field, text, least, most);
        }
        if (type == BigDecimal.class) {
            int least =
                    find(annotations, Min.class).map(Min::value).orElseThrow().intValue();
            int most =
                    find(annotations, Max.class).map(Max::value).orElseThrow().intValue();
            return text -> Typed.decimal(field, text, least, most);
        }
        if (type.getEnumConstants() instanceof Named[] choices) {
            return text -> Typed.choice(field, choices, text);
        }
        if (type == ScopeName.class) {
            return text -> Fields.parse(field, text, ScopeName::parse);
        }
        throw new IllegalArgumentException("%s has the type %s, which has no parser".formatted(field, type));
    }

    static <A> Optional<A> find(Annotation[] annotations, Class<A> type) {
        return Stream.of(annotations).filter(type::isInstance).map(type::cast).findFirst();
    }
}
