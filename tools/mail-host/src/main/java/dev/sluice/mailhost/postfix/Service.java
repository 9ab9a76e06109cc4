package dev.sluice.mailhost.postfix;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One entry of master.cf.
 *
 * @param fields the eight from the name to the command
 * @param options those set with {@code -o}
 * @param arguments the command's others, such as {@code -v}
 */
record Service(List<String> fields, Map<String, String> options, List<String> arguments) {
    private static final int FIELDS = 8;

    /** Reads a line of {@code postconf -M}. */
    static Service parse(String line) {
        List<String> words = Words.ofCommand(line);
        Map<String, String> options = new LinkedHashMap<>();
        List<String> arguments = new ArrayList<>();
        for (int i = FIELDS; i < words.size(); i++) {
            // After the first word that is no option, the rest belongs to the command, as with pipe's argv.
            boolean inOptions = arguments.stream().allMatch(word -> word.startsWith("-"));
            if (inOptions && words.get(i).equals("-o") && i + 1 < words.size()) {
                String[] parts = words.get(++i).replaceFirst("^\\{(.*)}$", "$1").split("=", 2);
                options.put(parts[0].strip(), parts.length == 2 ? parts[1].strip() : "");
            } else {
                arguments.add(words.get(i));
            }
        }
        return new Service(words.subList(0, FIELDS), options, arguments);
    }

    String name() {
        return fields.get(0);
    }

    String type() {
        return fields.get(1);
    }

    /** As postconf names it. */
    String key() {
        return name() + "/" + type();
    }

    String chroot() {
        return fields.get(4);
    }

    String command() {
        return fields.get(FIELDS - 1);
    }

    /** For a service of the type {@code inet}. */
    boolean listensOn(int port) {
        String last = name().substring(name().lastIndexOf(':') + 1);
        return type().equals("inet") && (last.equals(String.valueOf(port)) || (port == 25 && last.equals("smtp")));
    }

    /** With the option set, or with null without it. */
    Service with(String name, @Nullable String value) {
        Map<String, String> changed = new LinkedHashMap<>(options);
        changed.compute(name, (unused, old) -> value);
        return new Service(fields, changed, arguments);
    }

    Service with(Map<String, String> more) {
        Map<String, String> changed = new LinkedHashMap<>(options);
        changed.putAll(more);
        return new Service(fields, changed, arguments);
    }

    /** The entry, with {@code beforeOption} before each {@code -o}. */
    String text(String beforeOption) {
        StringBuilder text = new StringBuilder(String.join(" ", fields));
        options.forEach((name, value) -> text.append(beforeOption)
                .append("-o ")
                .append(value.matches("(?s).*\\s.*") ? "{" + name + "=" + value + "}" : name + "=" + value));
        arguments.forEach(word -> text.append(' ').append(word));
        return text.toString();
    }
}
