package dev.sluice.system.deployment;

import static dev.sluice.testkit.Eventually.patiently;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sluice.launcher.process.Probes;
import dev.sluice.testkit.Deployment;
import dev.sluice.testkit.FreePorts;
import dev.sluice.testkit.Tenant;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;

/** The chart in a new namespace of the cluster that {@code KUBECONFIG} names. */
final class Release implements AutoCloseable {
    private final String namespace = "sluice-" + Tenant.unique();
    private final Path folder;
    private final List<String> values = new ArrayList<>();
    private final List<Process> forwards = new ArrayList<>();

    Release(Path folder) {
        this.folder = folder;
        kubectl("create namespace " + namespace);
    }

    /** Installs or upgrades, with these values on top of those given before, and waits until all is ready. */
    void apply(String yaml) throws IOException {
        Path file = Files.writeString(folder.resolve("values-" + values.size() + ".yaml"), yaml);
        values.add("--values=" + file.getFileName());
        List<String> command =
                new ArrayList<>(List.of("helm", "-n", namespace, "upgrade", "--install", "--wait", "--timeout=15m"));
        command.addAll(
                List.of("sluice", Deployment.ROOT.resolve("deploy/kubernetes").toString()));
        command.addAll(values);
        if (System.getenv("VALUES") != null) {
            command.add("--values=" + System.getenv("VALUES"));
        }
        Shell.run(folder, command.toArray(String[]::new));
    }

    /** The arguments are separated by spaces. */
    String helm(String arguments) {
        return Shell.run(folder, ("helm -n " + namespace + " " + arguments).split(" "));
    }

    String kubectl(String arguments) {
        return Shell.run(folder, ("kubectl -n " + namespace + " " + arguments).split(" "));
    }

    String secret(String name, String key) {
        String encoded = kubectl("get secret %s -o jsonpath={.data.%s}".formatted(name, key));
        return new String(Base64.getDecoder().decode(encoded), UTF_8);
    }

    /** A loopback port that leads to a pod's. The pod sees its connections come from its own loopback. */
    int forward(String pod, int port) throws IOException {
        int local = FreePorts.one();
        Path log = folder.resolve("forward-" + local + ".log");
        forwards.add(new ProcessBuilder(
                        "kubectl",
                        "-n",
                        namespace,
                        "port-forward",
                        "--address=" + Probes.LOOPBACK,
                        pod,
                        local + ":" + port)
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start());
        patiently().until(() -> Files.readString(log).contains("Forwarding from"));
        return local;
    }

    /** Keeps the pods' state and logs in the folder. */
    @Override
    public void close() throws IOException {
        forwards.forEach(Process::destroy);
        String script =
                "k=\"kubectl -n $0\"; $k get pods,events; for pod in $($k get pods -o name); do $k logs --prefix $pod; done";
        Files.writeString(
                folder.resolve("pods.log"),
                Shell.attempt(folder, "sh", "-c", script, namespace).output());
        kubectl("delete namespace --wait=false " + namespace);
    }
}
