package dev.sluice.system.scanners;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HexFormat;

/** ClamAV's daemon, which knows one made-up virus. */
public final class Clamd extends Daemon {
    public static final String VIRUS = "the bytes of a made-up virus";
    static final String NAME = "Sluice.Test.UNOFFICIAL";

    public Clamd() throws IOException {
        super("clamd");
        write("signatures/test.ndb", "Sluice.Test:0:*:" + HexFormat.of().formatHex(VIRUS.getBytes(US_ASCII)) + "\n");
        start(
                "/usr/sbin/clamd",
                "-c",
                write("clamd.conf", """
        Foreground yes
        DatabaseDirectory %s/signatures
        TemporaryDirectory %s
        LocalSocket %s
        TCPAddr 127.0.0.1
        TCPSocket %d
        StreamMaxLength 2M
        """.formatted(folder, openFolder("temporary"), socket(), port))
                        .toString());
    }

    public Path socket() {
        return folder.resolve("clamd.ctl");
    }

    public String url() {
        return "tcp://127.0.0.1:" + port;
    }
}
