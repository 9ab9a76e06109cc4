package dev.sluice.mailhost.dovecot;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sluice.events.Typed;
import dev.sluice.events.topic.Json;
import dev.sluice.mail.message.HeaderText;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** Runs Dovecot's {@code doveadm}. Arguments never pass through a shell. */
record Doveadm(List<String> command) {
    /** Keeps a command line far below the system's limit. */
    private static final int UIDS_PER_CALL = 2000;

    /** A message in a folder, with the header fields that a digest shows. */
    record Held(long uid, String recipient, String from, String subject, String received) {}

    List<String> users() throws IOException {
        return run("user", "*").lines().filter(line -> !line.isBlank()).sorted().toList();
    }

    /** The user's folder with the special use {@code \Junk}. Each folder costs a call, so a likely name comes first. */
    Optional<String> junkFolder(String user, String likely) throws IOException {
        List<String> folders = run("mailbox", "list", "-u", user)
                .lines()
                .sorted(Comparator.comparing(folder -> !folder.equals(likely)))
                .toList();
        for (String folder : folders) {
            String uses = run("mailbox", "metadata", "get", "-u", user, "--", folder, "/private/specialuse");
            if (List.of(uses.strip().split(" ", -1)).contains("\\Junk")) {
                return Optional.of(folder);
            }
        }
        return Optional.empty();
    }

    /** Oldest first. A folder that does not exist has none. */
    List<Long> search(String user, String folder, String... query) throws IOException {
        return fetch(user, folder, "uid", query).stream()
                .map(row -> row.path("uid").asLong())
                .sorted()
                .toList();
    }

    List<Held> withoutKeyword(String user, String folder, String keyword) throws IOException {
        return fetch(
                        user,
                        folder,
                        "uid date.received hdr.x-sluice-recipient hdr.from hdr.subject",
                        "unkeyword",
                        keyword)
                .stream()
                .map(row -> new Held(
                        row.path("uid").asLong(),
                        text(row, "hdr.x-sluice-recipient"),
                        text(row, "hdr.from"),
                        text(row, "hdr.subject"),
                        text(row, "date.received")))
                .toList();
    }

    void expunge(String user, String folder, List<Long> uids) throws IOException {
        for (String set : sets(uids)) {
            run("expunge", "-u", user, "mailbox", folder, "uid", set);
        }
    }

    void addKeyword(String user, String folder, String keyword, List<Long> uids) throws IOException {
        for (String set : sets(uids)) {
            run("flags", "add", "-u", user, keyword, "mailbox", folder, "uid", set);
        }
    }

    private List<JsonNode> fetch(String user, String folder, String fields, String... query) throws IOException {
        List<String> arguments = new ArrayList<>(List.of("-f", "json", "fetch", "-u", user, fields, "mailbox", folder));
        arguments.addAll(List.of(query));
        String json = run(arguments.toArray(String[]::new));
        List<JsonNode> rows = new ArrayList<>();
        if (!json.isBlank()) {
            Json.read(json, JsonNode.class).forEach(rows::add);
        }
        return rows;
    }

    private static String text(JsonNode row, String field) {
        return HeaderText.decode(row.path(field).asText().replaceAll("\r?\n", ""))
                .strip();
    }

    private static List<String> sets(List<Long> uids) {
        List<String> sets = new ArrayList<>();
        for (int i = 0; i < uids.size(); i += UIDS_PER_CALL) {
            sets.add(uids.subList(i, Math.min(uids.size(), i + UIDS_PER_CALL)).stream()
                    .map(String::valueOf)
                    .collect(Collectors.joining(",")));
        }
        return sets;
    }

    private String run(String... arguments) throws IOException {
        List<String> line = new ArrayList<>(command);
        line.addAll(List.of(arguments));
        Process process = new ProcessBuilder(line)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        process.getOutputStream().close();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        int status = process.onExit().join().exitValue();
        if (status != 0) {
            throw new IOException("%s ended with status %d".formatted(Typed.shortened(String.join(" ", line)), status));
        }
        return output;
    }
}
