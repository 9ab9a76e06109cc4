package dev.sluice.system.scanners;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** OpenDKIM as a milter, with a key that stands in for DNS. It signs the mail of shop.example, or verifies all mail. */
final class OpenDkim extends Daemon {
    OpenDkim() throws IOException {
        super("opendkim");
        Program.succeed(
                "/usr/bin/env",
                "PATH=/usr/sbin:/usr/bin",
                "opendkim-genkey",
                "-D",
                folder.toString(),
                "-d",
                "shop.example",
                "-s",
                "test");
        String key = Files.readString(folder.resolve("test.txt")).replaceAll("(?s)^[^\"]*\"|\"\\s+\"|\"[^\"]*$", "");
        write("dns", "test._domainkey.shop.example " + key + "\n");
        String common = "Background no\nRequireSafeKeys no\nCanonicalization simple/simple\nTestPublicKeys %s/dns\n"
                .formatted(folder);
        write("verify.conf", common + "Mode v\n");
        start(
                "/usr/sbin/opendkim",
                "-x",
                write("sign.conf", common + """
        Mode s
        Domain shop.example
        Selector test
        KeyFile %s/test.private
        Socket inet:%d@127.0.0.1
        """.formatted(folder, port)).toString());
    }

    String milter() {
        return "inet:127.0.0.1:" + port;
    }

    /** What the verifier says of a message. */
    String verify(String message) throws IOException {
        Path file = Files.writeString(folder.resolve("message"), message, StandardCharsets.ISO_8859_1);
        return Program.run(
                        Map.of(), List.of("/usr/sbin/opendkim", "-x", folder + "/verify.conf", "-t", file.toString()))
                .output();
    }
}
