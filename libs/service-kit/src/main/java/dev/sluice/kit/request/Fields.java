package dev.sluice.kit.request;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.Named;
import dev.sluice.events.Typed;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

/** A request's values by name, in any case. Nested names are dotted: {@code user[name]} is {@code user.name}. */
public final class Fields {
    private static final Pattern INDEX = Pattern.compile("\\[[0-9]*]");

    private final Map<String, List<String>> values = new LinkedHashMap<>();

    /** In a field such as {@code name} or {@code last_name}, a no-break space becomes an ordinary one. */
    public Fields add(String name, String value) {
        String lower = Typed.strip(name).toLowerCase(Locale.ROOT);
        String plain = (lower.contains("[") ? INDEX.matcher(lower).replaceAll("") : lower)
                .replace("]", "")
                .replace('[', '.')
                .replace('-', '_');
        values.computeIfAbsent(plain, absent -> new ArrayList<>())
                .add(plain.endsWith("name") ? Typed.plainSpaces(value) : value);
        return this;
    }

    public Fields with(Fields more) {
        return renamed(UnaryOperator.identity(), more);
    }

    /** Takes the fields out of an enclosing element, for APIs in which that element is optional. */
    public Fields unwrap(String element) {
        return replacePrefix(element + ".", "");
    }

    public Fields replacePrefix(String prefix, String replacement) {
        String start = prefix.toLowerCase(Locale.ROOT);
        return renamed(
                name -> name.startsWith(start) ? replacement + name.substring(start.length()) : name, new Fields());
    }

    private Fields renamed(UnaryOperator<String> rename, Fields more) {
        Fields result = new Fields();
        for (Fields part : List.of(this, more)) {
            part.values.forEach((name, all) -> all.forEach(value -> result.add(rename.apply(name), value)));
        }
        return result;
    }

    /** How many values there are, under all names. */
    public int size() {
        return values.values().stream().mapToInt(List::size).sum();
    }

    /** In lower case. */
    public Set<String> names() {
        return Collections.unmodifiableSet(values.keySet());
    }

    public void refuseOthers(List<String> known) {
        for (String name : names()) {
            if (known.stream().noneMatch(name::equalsIgnoreCase)) {
                throw new InvalidValue("%s is not a field here. The fields are %s."
                        .formatted(Typed.shortened(name), String.join(", ", known)));
            }
        }
    }

    public List<String> all(String name) {
        return values.getOrDefault(name.toLowerCase(Locale.ROOT), List.of());
    }

    /** The value as sent. JSON's null and XML's nil are empty text. */
    public Optional<String> get(String name) {
        List<String> given = all(name);
        if (given.size() > 1 && given.stream().distinct().count() > 1) {
            throw new InvalidValue(name + " is given more than once, with different values");
        }
        return given.isEmpty() ? Optional.empty() : Optional.of(given.get(0));
    }

    /** The value without surrounding spaces, unless nothing is left. */
    public Optional<String> filled(String name) {
        return get(name).map(Typed::strip).filter(value -> !value.isEmpty());
    }

    public String required(String name) {
        return filled(name).orElseThrow(() -> new InvalidValue(name + " is required"));
    }

    public Optional<Boolean> flag(String name) {
        return filled(name).map(value -> Typed.flag(name, value));
    }

    /** A flag that is true when it is given with no value, as in {@code ?all}. */
    public boolean isOn(String name) {
        return get(name).isPresent() && flag(name).orElse(true);
    }

    public Optional<Long> number(String name, long least, long most) {
        return filled(name).map(value -> Typed.wholeNumber(name, value, least, most));
    }

    public <T extends Named> Optional<T> choice(String name, T[] choices) {
        return filled(name).map(value -> Typed.choice(name, choices, value));
    }

    public <T> Optional<T> parsed(String name, Function<String, T> parser) {
        return filled(name).map(value -> parse(name, value, parser));
    }

    /** Parses a value with a type that does not know the field's name, and puts that name in its refusal. */
    public static <T> T parse(String name, String value, Function<String, T> parser) {
        try {
            return parser.apply(value);
        } catch (InvalidValue e) {
            throw new InvalidValue(name + ": " + e.getMessage());
        }
    }

    public <T> T required(String name, Function<String, T> parser) {
        return parsed(name, parser).orElseThrow(() -> new InvalidValue(name + " is required"));
    }
}
