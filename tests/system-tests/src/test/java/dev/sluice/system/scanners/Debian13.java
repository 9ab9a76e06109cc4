package dev.sluice.system.scanners;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;

/** Where Dovecot and Rspamd come from: this machine, or the Debian 13 tree that {@code tests/system-tests/debian-13} names. */
final class Debian13 {
    private static final Optional<String> ROOT = Optional.ofNullable(System.getProperty("debian13"));

    private Debian13() {}

    static boolean isUsed() {
        return ROOT.isPresent();
    }

    static String[] command(String... words) {
        return Stream.concat(ROOT.stream().flatMap(root -> Stream.of("/usr/sbin/chroot", root)), Stream.of(words))
                .toArray(String[]::new);
    }

    static Path file(String path) {
        return Path.of(ROOT.orElse("") + path);
    }

    /** Moves a new, empty folder into the tree, and leaves a link, so that its path is the same inside and outside. */
    static void share(Path folder) throws IOException {
        if (isUsed()) {
            Path inside = file(folder.toString());
            Files.createDirectories(inside.getParent());
            Files.createSymbolicLink(folder, Files.move(folder, inside));
        }
    }
}
