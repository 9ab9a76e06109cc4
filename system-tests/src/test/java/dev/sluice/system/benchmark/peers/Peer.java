package dev.sluice.system.benchmark.peers;

import dev.sluice.launcher.process.Child;
import dev.sluice.launcher.process.Probes;
import dev.sluice.system.benchmark.data.Entry;
import dev.sluice.system.benchmark.data.Query;
import dev.sluice.system.benchmark.data.SenderList;
import dev.sluice.system.benchmark.data.Tenants;
import dev.sluice.system.benchmark.load.Target;
import dev.sluice.testkit.FreePorts;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.apache.commons.io.FileUtils;

/** A private instance of another server, on loopback. Its folder is outside the checkout, where its own user can reach it. */
public abstract class Peer implements AutoCloseable {
    final int port = FreePorts.one();
    final Path folder;
    private Child child;

    Peer() throws IOException {
        folder = Files.createTempDirectory("sluice-peer");
        Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwxr-xr-x"));
        Runtime.getRuntime().addShutdownHook(new Thread(this::close));
    }

    public abstract Target target(List<Query> queries);

    final Path openFolder(String name) throws IOException {
        return Files.setPosixFilePermissions(
                Files.createDirectory(folder.resolve(name)), PosixFilePermissions.fromString("rwxrwxrwx"));
    }

    final void start(String name, String... command) {
        start(new Child(
                name,
                folder,
                new Child.Program(
                        List.of(command),
                        Map.of("PATH", "/usr/sbin:/usr/bin:/sbin:/bin"),
                        () -> {},
                        () -> Probes.accepts(port))));
    }

    final void start(Child server) {
        child = server;
        child.start();
        child.awaitReady();
    }

    /** All entries as rules that are tried in turn, the strongest first. */
    static List<String> inOrder(Tenants tenants, BiFunction<SenderList, Entry, String> rule) {
        return tenants.lists().stream()
                .flatMap(list ->
                        list.entries().stream().map(entry -> Map.entry(list.rank(entry), rule.apply(list, entry))))
                .sorted(Map.Entry.comparingByKey())
                .map(Map.Entry::getValue)
                .toList();
    }

    static String regex(String mask) {
        return "^"
                + mask.replace(".", "\\.").replace("@", "\\@").replace("?", ".").replace("*", ".*") + "$";
    }

    @Override
    public void close() {
        if (child != null) {
            child.stop();
        }
        FileUtils.deleteQuietly(folder.toFile());
    }
}
