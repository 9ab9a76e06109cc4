package dev.sluice.mailhost.postfix;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads and edits a configuration with Postfix's own postconf, on a copy, so that a failure changes nothing. */
final class Postconf implements Closeable {
    private static final Pattern GLUED_OPTION = Pattern.compile("(?m)^[^#\\n]*\\s-o[a-z_]+=");

    private final Path copy = Files.createTempDirectory("sluice-postfix");

    Postconf() throws IOException {}

    Path defaultFolder() throws IOException {
        return Path.of(run(List.of("-h", "config_directory")).get(0));
    }

    Config read(ConfigText text) throws IOException {
        write(text);
        Map<String, Service> services = new LinkedHashMap<>();
        for (String line : onCopy(List.of("-M"))) {
            Service service = Service.parse(line);
            services.put(service.key(), service);
        }
        Map<String, String> main = settings(onCopy(List.of("-n")));
        main.remove("config_directory");
        return new Config(main, services, settings(onCopy(List.of("-d"))));
    }

    /** The text, edited to say what {@code wanted} says. Comments and all other entries stay as they are. */
    ConfigText edit(ConfigText text, Config wanted) throws IOException {
        Config now = read(text);
        if (!now.services().equals(wanted.services())) {
            requireEditable(text, now, wanted);
        }
        change("-e", "-X", now.main(), wanted.main(), (name, value) -> name + " = " + value);
        change("-Me", "-MX", now.services(), wanted.services(), (key, service) -> key + "=" + service.text(" "));
        ConfigText edited = ConfigText.in(copy);
        if (!read(edited).saysTheSameAs(wanted)) {
            throw new IOException("postconf did not write the settings as they were given, so nothing was changed;"
                    + " look for text that is not ASCII in the entries that Sluice edits");
        }
        return edited;
    }

    @Override
    public void close() throws IOException {
        try (Stream<Path> files = Files.list(copy)) {
            for (Path file : files.toList()) {
                Files.delete(file);
            }
        }
        Files.delete(copy);
    }

    private void requireEditable(ConfigText text, Config now, Config wanted) throws IOException {
        if (GLUED_OPTION.matcher(text.master()).find()) {
            throw new IOException("master.cf has an option written as -oname=value, which postconf would damage;"
                    + " put a space after the -o");
        }
        List<String> keys = onCopy(List.of("-M")).stream()
                .map(line -> Service.parse(line).key())
                .toList();
        for (Service service : now.services().values()) {
            if (keys.indexOf(service.key()) != keys.lastIndexOf(service.key())
                    && !service.equals(wanted.services().get(service.key()))) {
                throw new IOException("master.cf has two entries for %s, and Postfix uses the last; remove the other"
                        .formatted(service.key()));
            }
        }
    }

    private <T> void change(
            String set,
            String remove,
            Map<String, T> now,
            Map<String, T> wanted,
            BiFunction<String, T, String> argument)
            throws IOException {
        List<String> removals = new ArrayList<>(List.of(remove));
        now.keySet().stream().filter(name -> !wanted.containsKey(name)).forEach(removals::add);
        List<String> settings = new ArrayList<>(List.of(set));
        wanted.forEach((name, value) -> {
            if (!value.equals(now.get(name))) {
                settings.add(argument.apply(name, value));
            }
        });
        for (List<String> arguments : List.of(removals, settings)) {
            if (arguments.size() > 1) {
                onCopy(arguments);
            }
        }
    }

    private static Map<String, String> settings(List<String> lines) {
        Map<String, String> settings = new LinkedHashMap<>();
        for (String line : lines) {
            String[] parts = line.split(" =", 2);
            settings.put(parts[0], parts.length == 2 ? parts[1].strip() : "");
        }
        return settings;
    }

    /** A last line with no end would run into what postconf appends. */
    private void write(ConfigText text) throws IOException {
        Files.writeString(copy.resolve(ConfigText.MAIN), text.main().replaceFirst("(?<=[^\\n])\\z", "\n"), ISO_8859_1);
        Files.writeString(
                copy.resolve(ConfigText.MASTER), text.master().replaceFirst("(?<=[^\\n])\\z", "\n"), ISO_8859_1);
    }

    private List<String> onCopy(List<String> arguments) throws IOException {
        // postconf waits for a file that has just been written, in case its writer is not done.
        Files.setLastModifiedTime(copy.resolve(ConfigText.MAIN), FileTime.fromMillis(0));
        return run(Stream.concat(Stream.of("-c", copy.toString()), arguments.stream())
                .toList());
    }

    private List<String> run(List<String> arguments) throws IOException {
        Path errors = copy.resolve("errors");
        Process process = new ProcessBuilder(
                        Stream.concat(Stream.of(program()), arguments.stream()).toList())
                .redirectError(errors.toFile())
                .start();
        process.getOutputStream().close();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        if (process.onExit().join().exitValue() != 0) {
            throw new IOException(
                    Files.readString(errors, ISO_8859_1).replace(copy + "/", "").strip());
        }
        return output.lines().toList();
    }

    /** A user's PATH often lacks the folders of system programs. */
    private static String program() throws IOException {
        return Stream.concat(
                        Stream.of(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator, -1)),
                        Stream.of("/usr/sbin", "/usr/local/sbin"))
                .filter(folder -> folder.startsWith("/"))
                .map(folder -> Path.of(folder, "postconf"))
                .filter(Files::isExecutable)
                .findFirst()
                .orElseThrow(() -> new IOException("postconf was not found; run this on the host that runs Postfix"))
                .toString();
    }
}
