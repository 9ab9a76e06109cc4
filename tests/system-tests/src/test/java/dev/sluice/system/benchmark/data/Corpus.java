package dev.sluice.system.benchmark.data;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The senders of SpamAssassin's public corpus. Tagged and wrapped ones are left out, since no peer unwraps them. */
public record Corpus(List<String> senders) {
    private static final Pattern SENDER = Pattern.compile(
            "(?m)^(?:From|Return-Path):(?:[^@\\n]*[ <])?([a-z0-9][a-z0-9._-]{2,40}@(?:[a-z0-9]+(?:-[a-z0-9]+)*\\.)+[a-z]{2,6})(?:[> ]|$)");

    /** Reads the folder that the system property {@code corpus} names. */
    public static Corpus read() throws IOException {
        Set<String> senders = new TreeSet<>();
        try (Stream<Path> all =
                Files.walk(Path.of(requireNonNull(System.getProperty("corpus"), "set -Dcorpus=FOLDER")))) {
            for (Path file : all.filter(Corpus::isMessage).toList()) {
                String header = Files.readString(file, ISO_8859_1).split("\n\n", 2)[0];
                SENDER.matcher(header)
                        .results()
                        .map(found -> found.group(1))
                        .filter(sender -> !sender.contains("..") && !sender.contains(".@"))
                        .forEach(senders::add);
            }
        }
        assertThat(senders).as("the corpus's senders").hasSizeGreaterThan(1000);
        return new Corpus(List.copyOf(senders));
    }

    /** The messages that the corpus labels as spam, without their mbox lines, and with CRLF. */
    public static List<String> spam() throws IOException {
        List<String> messages = new ArrayList<>();
        try (Stream<Path> all =
                Files.walk(Path.of(requireNonNull(System.getProperty("corpus"), "set -Dcorpus=FOLDER")))) {
            for (Path file : all.filter(file -> isMessage(file)
                            && file.getParent().getFileName().toString().startsWith("spam"))
                    .toList()) {
                messages.add(Files.readString(file, ISO_8859_1)
                                .replaceFirst("^From .*\n", "")
                                .stripTrailing()
                                .replaceAll("\r?\n", "\r\n")
                        + "\r\n");
            }
        }
        return messages;
    }

    private static boolean isMessage(Path file) {
        return file.getFileName().toString().matches("[0-9]+\\.[0-9a-f]{32}\\.txt");
    }
}
