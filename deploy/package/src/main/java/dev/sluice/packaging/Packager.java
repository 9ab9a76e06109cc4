package dev.sluice.packaging;

import dev.sluice.launcher.process.Component;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.commons.io.file.PathUtils;

/**
 * Makes {@code sluice-VERSION.tar.gz} from the built modules, and the contents of the two Debian packages, which jdeb then
 * wraps. Its arguments are the project's folder and version.
 */
public final class Packager {
    private static final String DEBIAN_HOME = "usr/share/sluice";
    private static final List<String> ON_EVERY_HOST = List.of("README.md", "LICENSE", "docs", "deploy/scanners");
    private static final List<String> WITH_THE_SERVICES =
            List.of("deploy/kubernetes", "deploy/systemd", "policy-events/src/main/resources/schemas");

    private final Path root;
    private final Path target;

    private Packager(Path root) {
        this.root = root;
        this.target = root.resolve("deploy/package/target");
    }

    public static void main(String[] arguments) throws IOException, InterruptedException {
        Packager packager = new Packager(Path.of(arguments[0]));
        String name = "sluice-" + arguments[1];
        try (Archive archive = Archive.compressed(packager.target.resolve(name + ".tar.gz"))) {
            packager.addAll(archive, name);
        }
        try (Archive archive = packager.debian("sluice", "tools/cli/target/sluice.jar", "dev.sluice.cli.Sluice")) {
            packager.addAll(archive, DEBIAN_HOME);
        }
        try (Archive archive = packager.debian(
                "sluice-edge",
                "edge-node/target/quarkus-app/app/*:edge-node/target/quarkus-app/lib/main/*",
                "dev.sluice.edge.command.Commands")) {
            packager.addEdgeNode(archive, DEBIAN_HOME);
        }
    }

    private void addAll(Archive archive, String home) throws IOException {
        archive.add(root.resolve("deploy/package/src/main/bin"), home + "/bin");
        archive.add(root.resolve("tools/cli/target/sluice.jar"), home + "/lib/launcher/launcher.jar");
        archive.add(root.resolve("tools/cli/target/lib"), home + "/lib/launcher/lib");
        addEdgeNode(archive, home);
        for (Component service : Component.services()) {
            addProgram(archive, home, service);
        }
        for (String path : WITH_THE_SERVICES) {
            archive.add(root.resolve(path), home + "/" + path);
        }
    }

    private void addEdgeNode(Archive archive, String home) throws IOException {
        addProgram(archive, home, Component.EDGE);
        for (String path : ON_EVERY_HOST) {
            archive.add(root.resolve(path), home + "/" + path);
        }
    }

    private void addProgram(Archive archive, String home, Component component) throws IOException {
        archive.add(
                root.resolve(component.module()).resolve("target/quarkus-app"), home + "/lib/" + component.module());
    }

    /** Writes a package's control files, and starts its contents with what only a Debian package has. */
    private Archive debian(String name, String classPath, String command) throws IOException, InterruptedException {
        Path source = root.resolve("deploy/package/src/deb");
        Path work = Files.createDirectories(target.resolve("deb").resolve(name));
        PathUtils.cleanDirectory(work);
        Path control = Files.createDirectories(work.resolve("control"));
        PathUtils.copyDirectory(source.resolve("scripts"), control);
        PathUtils.copyDirectory(source.resolve(name).resolve("control"), control);

        Path completion = work.resolve("completion");
        writeCompletion(classPath, command, completion);
        Archive archive = Archive.forDebian(work.resolve("data.tar"));
        archive.add(source.resolve(name).resolve("files"), ".");
        archive.add(source.resolve("common"), ".");
        archive.add(completion, "usr/share/bash-completion/completions/sluice");
        archive.add(root.resolve("LICENSE"), "usr/share/doc/" + name + "/copyright");
        return archive;
    }

    private void writeCompletion(String classPath, String command, Path file) throws IOException, InterruptedException {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        Process picocli = new ProcessBuilder(
                        java, "-cp", classPath, "picocli.AutoComplete", "-n", "sluice", "-o", file.toString(), command)
                .directory(root.toFile())
                .inheritIO()
                .start();
        if (picocli.waitFor() != 0 || !Files.exists(file)) {
            throw new IOException("picocli wrote no completion script for " + command);
        }
    }
}
