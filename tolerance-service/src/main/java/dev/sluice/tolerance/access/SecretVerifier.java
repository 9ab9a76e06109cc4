package dev.sluice.tolerance.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sluice.kit.access.Credentials;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.Base64;
import java.util.Locale;
import java.util.Optional;

/** Checks credentials against a key's secret, in constant time. */
final class SecretVerifier {
    private static final DateTimeFormatter TIMESTAMP = DateTimeFormatter.ofPattern("uuuuMMddHHmmss", Locale.ROOT);

    private SecretVerifier() {}

    /** With a {@code window}, a signature's timestamp is read as UTC, and must be that close to {@code now}. */
    static boolean holds(Credentials credentials, String secret, Optional<Duration> window, Instant now) {
        Credentials.Signature signature = credentials.signature();
        if (signature == null) {
            return credentials.secret() != null && same(credentials.secret(), secret);
        }
        return same(signature.digest(), digest(credentials.keyId(), signature, secret))
                && window.map(allowed -> isFresh(signature.timestamp(), allowed, now))
                        .orElse(true);
    }

    private static String digest(String keyId, Credentials.Signature signature, String secret) {
        try {
            // Vert.x decodes a header as ISO-8859-1, so encoding it that way restores the bytes that were signed.
            byte[] signed = (keyId + signature.userAgent() + signature.timestamp() + secret)
                    .getBytes(StandardCharsets.ISO_8859_1);
            return Base64.getEncoder()
                    .encodeToString(MessageDigest.getInstance("SHA-1").digest(signed));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }

    private static boolean isFresh(String timestamp, Duration window, Instant now) {
        try {
            return Duration.between(LocalDateTime.parse(timestamp, TIMESTAMP).toInstant(ZoneOffset.UTC), now)
                            .abs()
                            .compareTo(window)
                    <= 0;
        } catch (DateTimeParseException e) {
            return false;
        }
    }

    private static boolean same(String given, String known) {
        return MessageDigest.isEqual(given.getBytes(UTF_8), known.getBytes(UTF_8));
    }
}
