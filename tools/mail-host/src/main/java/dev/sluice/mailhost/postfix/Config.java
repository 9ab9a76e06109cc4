package dev.sluice.mailhost.postfix;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A Postfix configuration as postconf reads it. The methods that change it return a new one.
 *
 * @param main what main.cf sets
 * @param services master.cf, by {@link Service#key()}
 */
record Config(Map<String, String> main, Map<String, Service> services, Map<String, String> defaults) {
    private static final Pattern REFERENCE = Pattern.compile("\\$(?:(\\w+)|\\{(\\w+)}|\\((\\w+)\\)|\\$)");
    private static final int DEEPEST_REFERENCE = 10;

    /** As it is written, with its references. */
    String raw(String name) {
        return main.getOrDefault(name, defaults.getOrDefault(name, ""));
    }

    String raw(Service service, String name) {
        return service.options().getOrDefault(name, raw(name));
    }

    /** What the service works with: its own option, else main.cf's setting, else the default. */
    String value(Service service, String name) {
        return expanded(service, raw(service, name));
    }

    /** Replaces plain references such as {@code $name}. Conditional ones stay as they are. */
    String expanded(Service service, String text) {
        return expanded(service, text, 0);
    }

    Optional<Service> service(String name, String type) {
        return Optional.ofNullable(services.get(name + "/" + type));
    }

    Stream<Service> running(String command) {
        return services.values().stream().filter(service -> service.command().equals(command));
    }

    /** With the setting, or with null without it. */
    Config with(String name, @Nullable String value) {
        Map<String, String> changed = new LinkedHashMap<>(main);
        changed.compute(name, (unused, old) -> value);
        return new Config(changed, services, defaults);
    }

    Config with(Service service) {
        Map<String, Service> changed = new LinkedHashMap<>(services);
        changed.put(service.key(), service);
        return new Config(main, changed, defaults);
    }

    Config without(Service service) {
        Map<String, Service> changed = new LinkedHashMap<>(services);
        changed.remove(service.key());
        return new Config(main, changed, defaults);
    }

    boolean saysTheSameAs(Config other) {
        return main.equals(other.main) && services.equals(other.services);
    }

    private String expanded(Service service, String text, int depth) {
        return depth == DEEPEST_REFERENCE
                ? text
                : REFERENCE.matcher(text).replaceAll(found -> {
                    String name = found.group().replaceAll("\\W", "");
                    return Matcher.quoteReplacement(
                            name.isEmpty() ? "$" : expanded(service, raw(service, name), depth + 1));
                });
    }
}
