package dev.sluice.launcher.up;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.security.SecureRandom;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Map;

/** {@code secrets.json}: the keys and passwords that the launcher generates on its first run. */
public record Secrets(String adminKey, String masterKey, String edgeToken, String databasePassword) {
    static final String ADMIN_KEY = "SLUICE_ADMIN_KEY";
    static final String MASTER_KEY = "SLUICE_MASTER_KEY";
    static final String EDGE_TOKEN = "SLUICE_EDGE_TOKEN";
    static final String QUARANTINE_TOKEN = "SLUICE_QUARANTINE_TOKEN";

    private static final String ALPHABET = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789";
    private static final SecureRandom RANDOM = new SecureRandom();

    static Secrets generate() {
        byte[] masterKey = new byte[32];
        RANDOM.nextBytes(masterKey);
        return new Secrets(
                randomText(12) + "." + randomText(32),
                Base64.getEncoder().encodeToString(masterKey),
                randomText(32),
                randomText(32));
    }

    /** Derived from the one secret that never changes, so that a folder of an earlier release has it too. */
    String quarantineToken(Map<String, String> environment) {
        return environment.getOrDefault(QUARANTINE_TOKEN, sha256("quarantine " + databasePassword));
    }

    String masterKeyHash() {
        return sha256(masterKey);
    }

    Secrets withMasterKeyOf(Map<String, String> environment) {
        String given = environment.getOrDefault(MASTER_KEY, "");
        return given.isBlank() ? this : new Secrets(adminKey, given, edgeToken, databasePassword);
    }

    private static String sha256(String text) {
        try {
            return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8)));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }

    Secrets overriddenBy(Map<String, String> environment) {
        return new Secrets(
                environment.getOrDefault(ADMIN_KEY, adminKey),
                environment.getOrDefault(MASTER_KEY, masterKey),
                environment.getOrDefault(EDGE_TOKEN, edgeToken),
                databasePassword);
    }

    private static String randomText(int length) {
        StringBuilder text = new StringBuilder();
        RANDOM.ints(length, 0, ALPHABET.length()).forEach(index -> text.append(ALPHABET.charAt(index)));
        return text.toString();
    }

    @Override
    public String toString() {
        return "Secrets";
    }
}
