package dev.sluice.tolerance.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.inject.Singleton;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import javax.crypto.AEADBadTagException;
import javax.crypto.Cipher;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.SecretKeySpec;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/** Encrypts the keys' secrets with AES-GCM. A hash would not do: Rackspace's signature needs the secret itself. */
@Singleton
class SecretCipher {
    private static final int NONCE_BYTES = 12;

    private final SecureRandom random = new SecureRandom();
    private final List<SecretKeySpec> masterKeys;

    SecretCipher(
            @ConfigProperty(name = "sluice.master-key") String masterKey,
            @ConfigProperty(name = "sluice.other-master-key") Optional<String> other) {
        masterKeys = Stream.concat(Stream.of(masterKey), other.stream())
                .map(SecretCipher::masterKey)
                .toList();
    }

    /** Always under the master key. The key's id is authenticated too, so a secret cannot be copied to another row. */
    String seal(String keyId, String secret) {
        byte[] nonce = new byte[NONCE_BYTES];
        random.nextBytes(nonce);
        try {
            byte[] sealed =
                    cipher(Cipher.ENCRYPT_MODE, masterKeys.get(0), nonce, keyId).doFinal(secret.getBytes(UTF_8));
            return Base64.getEncoder()
                    .encodeToString(ByteBuffer.allocate(NONCE_BYTES + sealed.length)
                            .put(nonce)
                            .put(sealed)
                            .array());
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Under the master key, or the other one that is accepted during a rotation. */
    String open(String keyId, String stored) {
        byte[] bytes = Base64.getDecoder().decode(stored);
        return masterKeys.stream()
                .flatMap(masterKey -> open(masterKey, keyId, bytes).stream())
                .findFirst()
                .orElseThrow(() -> new IllegalStateException(
                        "The secret of key %s was encrypted under another master key. Set SLUICE_MASTER_KEY or SLUICE_OTHER_MASTER_KEY to it."
                                .formatted(keyId)));
    }

    private static Optional<String> open(SecretKeySpec masterKey, String keyId, byte[] bytes) {
        try {
            Cipher cipher = cipher(Cipher.DECRYPT_MODE, masterKey, Arrays.copyOf(bytes, NONCE_BYTES), keyId);
            return Optional.of(new String(cipher.doFinal(bytes, NONCE_BYTES, bytes.length - NONCE_BYTES), UTF_8));
        } catch (AEADBadTagException underAnotherKey) {
            return Optional.empty();
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }

    private static Cipher cipher(int mode, SecretKeySpec masterKey, byte[] nonce, String keyId)
            throws GeneralSecurityException {
        Cipher cipher = Cipher.getInstance("AES/GCM/NoPadding");
        cipher.init(mode, masterKey, new GCMParameterSpec(128, nonce));
        cipher.updateAAD(keyId.getBytes(UTF_8));
        return cipher;
    }

    private static SecretKeySpec masterKey(String encoded) {
        if (!encoded.strip().matches("[A-Za-z0-9+/]{43}=?")) {
            throw new IllegalStateException(
                    "A master key is 32 bytes in Base64. Make one with: openssl rand -base64 32");
        }
        return new SecretKeySpec(Base64.getDecoder().decode(encoded.strip()), "AES");
    }
}
