package dev.sluice.mailhost.postfix;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Takes an installation out of a configuration that may have changed since. The admin's later changes stay.
 *
 * @param before the configuration without Sluice, and {@code after} as the installation left it
 */
record Undo(Config before, Config after, @Nullable PolicyCheck policy) {
    Config from(Config now) {
        Config result = new Config(undo(before.main(), after.main(), now.main()), now.services(), now.defaults());
        for (String key : union(before.services(), after.services())) {
            Service was = before.services().get(key);
            Service installed = after.services().get(key);
            Service current = now.services().get(key);
            if (was == null) {
                result = current == null ? result : result.without(current);
            } else if (installed == null) {
                result = result.with(was);
            } else if (current != null) {
                result = result.with(new Service(
                        current.fields(),
                        undo(was.options(), installed.options(), current.options()),
                        current.arguments()));
            }
        }
        return result;
    }

    private Map<String, String> undo(Map<String, String> was, Map<String, String> installed, Map<String, String> now) {
        Map<String, String> result = new LinkedHashMap<>(now);
        for (String name : union(was, installed)) {
            if (!Objects.equals(was.get(name), installed.get(name))) {
                result.computeIfPresent(name, (unused, value) -> {
                    boolean allOurs = value.equals(installed.get(name)) || name.startsWith("sluice");
                    String hostsPart = allOurs ? "" : hostsPart(value);
                    return hostsPart.isEmpty() ? was.get(name) : hostsPart;
                });
            }
        }
        return result;
    }

    /** A value that the admin has changed since, without what Sluice put in it. */
    private String hostsPart(String value) {
        String rest = policy == null ? value : policy.removeFrom(value);
        return rest.contains("sluice")
                ? Words.ofList(rest).stream()
                        .filter(word -> !word.matches("(\\$|x-)?sluice[-_:].*"))
                        .collect(Collectors.joining(","))
                : rest;
    }

    private static Set<String> union(Map<String, ?> one, Map<String, ?> other) {
        Set<String> keys = new LinkedHashSet<>(one.keySet());
        keys.addAll(other.keySet());
        return keys;
    }
}
