package dev.sluice.mail.message;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.util.Base64;
import java.util.StringJoiner;
import java.util.stream.Stream;

/** Puts users' text into header fields, and leaves the bytes that were there as they are. */
public final class HeaderText {
    /** 39 bytes make an encoded word of 64 characters, which fits on a line after any name used here. */
    private static final int BYTES_PER_WORD = 39;

    private static final int LONGEST_LINE = 998;

    /** The search for a word's end can take the square of the text's length, and a sender chooses the text. */
    private static final int LONGEST_DECODED = 4096;

    private HeaderText() {}

    /** The text itself if it is plain ASCII, else as folded RFC 2047 words. */
    public static String encode(String text) {
        return isPlain(text) ? text : words(text);
    }

    public static String decode(String value) {
        int end = Math.min(value.length(), LONGEST_DECODED);
        return EncodedWords.decode(value.substring(0, end)) + value.substring(end);
    }

    /** The Subject with the tag in front, unless it is there already. */
    public static Field tagged(Field subject, String tag) {
        if (tag.isEmpty() || decode(subject.value()).strip().startsWith(tag)) {
            return subject;
        }
        String old = subject.rawValue().stripLeading();
        if (old.isEmpty()) {
            return Field.of("Subject", encode(tag));
        }
        // Space between two encoded words is not shown, so there it must be inside one.
        String start = "Subject: " + (!isPlain(tag) && old.startsWith("=?") ? words(tag + " ") : encode(tag));
        boolean fold = !isPlain(tag) || start.length() + old.indexOf('\n') >= LONGEST_LINE;
        return new Field(subject.name(), start + (fold ? "\r\n " : " ") + old, false);
    }

    /** An address field with the text as a comment in front, unless it is there already. */
    public static Field commented(Field field, String text) {
        String comment = "(" + encode(text.replace('(', '[').replace(')', ']').replace('\\', '/')) + ")";
        if (field.raw().contains(comment) || field.value().isEmpty()) {
            return field;
        }
        return new Field(
                field.name(),
                field.raw().substring(0, field.raw().indexOf(':')) + ": " + comment + "\r\n "
                        + field.rawValue().stripLeading(),
                false);
    }

    private static boolean isPlain(String text) {
        return !text.contains("=?")
                && text.length() < LONGEST_LINE / 2
                && text.chars().allMatch(c -> c >= ' ' && c < 0x7f);
    }

    private static String words(String text) {
        StringJoiner words = new StringJoiner("\r\n ");
        ByteArrayOutputStream word = new ByteArrayOutputStream();
        text.codePoints().forEach(c -> {
            byte[] bytes = Character.toString(c).getBytes(UTF_8);
            if (word.size() + bytes.length > BYTES_PER_WORD) {
                words.add(word(word));
                word.reset();
            }
            word.writeBytes(bytes);
        });
        return words.add(word(word)).toString();
    }

    private static String word(ByteArrayOutputStream bytes) {
        return "=?UTF-8?B?" + Base64.getEncoder().encodeToString(bytes.toByteArray()) + "?=";
    }

    /** The Subject without the tag that {@link #tagged} or {@link #encode} put in front. */
    public static Field untagged(Field subject, String tag) {
        String value = subject.rawValue().stripLeading();
        return tag.isEmpty()
                ? subject
                : Stream.of(encode(tag), words(tag + " "))
                        .flatMap(start -> Stream.of(start, start.replace("\r", "")))
                        .filter(value::startsWith)
                        .findFirst()
                        .map(start -> new Field(
                                subject.name(),
                                "Subject: "
                                        + (value.substring(start.length()).isBlank()
                                                ? "\r\n"
                                                : value.substring(start.length())
                                                        .stripLeading()),
                                false))
                        .orElse(subject);
    }
}
