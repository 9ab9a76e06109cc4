package dev.sluice.launcher.up;

import dev.sluice.launcher.process.Component;
import dev.sluice.launcher.process.Installation;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Unmatched;

/** {@code sluice check}: the edge node's command of that name, aimed at the node that {@code sluice up} runs. */
@Command(
        name = "check",
        description = "Print the verdict and reason that saved messages would get.",
        customSynopsis = "sluice check --to ADDRESS [--score POINTS] [--data DIR] FILE...",
        footer = {
            "%nA FILE is an .eml, an mbox or a folder. The score is --score, else that of",
            "--scanner spamd://HOST:PORT or rspamd://HOST:PORT, else the one in the file.",
            "--sender and --client-ip give the envelope. To ask another node, set",
            "SLUICE_EDGE_URL and SLUICE_EDGE_TOKEN."
        })
public final class CheckCommand implements Callable<Integer> {
    private static final String URL = "SLUICE_EDGE_URL";

    @Option(names = "--data", paramLabel = "DIR", description = "The folder of the running Sluice (${DEFAULT-VALUE}).")
    private Path data = Path.of(".sluice");

    @Unmatched
    private List<String> arguments = new ArrayList<>();

    @Override
    public Integer call() throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(Installation.current().command(Component.EDGE));
        command.add("check");
        command.addAll(arguments);
        ProcessBuilder process = new ProcessBuilder(command).inheritIO();
        if (!process.environment().containsKey(URL)
                && arguments.stream().noneMatch(word -> word.startsWith("--edge"))) {
            Connection running = new DataFolder(data).running();
            process.environment().putAll(Map.of(URL, running.edge(), Secrets.EDGE_TOKEN, running.edgeToken()));
        }
        return process.start().waitFor();
    }
}
