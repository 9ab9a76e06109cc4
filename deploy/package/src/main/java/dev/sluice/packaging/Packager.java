package dev.sluice.packaging;

import dev.sluice.launcher.process.Component;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Makes {@code sluice-VERSION.tar.gz} from the built modules. Its arguments are the project's folder and version. */
public final class Packager {
    private static final List<String> AS_IN_THE_SOURCE = List.of(
            "README.md",
            "LICENSE",
            "docs",
            "deploy/kubernetes",
            "deploy/scanners",
            "deploy/systemd",
            "policy-events/src/main/resources/schemas");

    private Packager() {}

    public static void main(String[] arguments) throws IOException {
        Path root = Path.of(arguments[0]);
        String name = "sluice-" + arguments[1];
        Path file = root.resolve("deploy/package/target/" + name + ".tar.gz");
        try (Archive archive = new Archive(new BufferedOutputStream(Files.newOutputStream(file)))) {
            archive.add(root.resolve("deploy/package/src/main/bin"), name + "/bin");
            archive.add(root.resolve("tools/cli/target/sluice.jar"), name + "/lib/launcher/launcher.jar");
            archive.add(root.resolve("tools/cli/target/lib"), name + "/lib/launcher/lib");
            for (Component component : Component.values()) {
                archive.add(
                        root.resolve(component.module()).resolve("target/quarkus-app"),
                        name + "/lib/" + component.module());
            }
            for (String path : AS_IN_THE_SOURCE) {
                archive.add(root.resolve(path), name + "/" + path);
            }
        }
    }
}
