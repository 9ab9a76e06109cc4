package dev.sluice.cli.edge;

import dev.sluice.launcher.up.DataFolder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Unmatched;

/** {@code sluice check}: runs the edge node's {@code check}, by default against the node of {@code sluice up}. */
@Command(
        name = "check",
        description = "Print the verdict and reason that saved messages would get.",
        customSynopsis = "sluice check --to ADDRESS [--score POINTS] [--data DIR] FILE...",
        footer = {
            "%nA FILE is an .eml, an mbox or a folder. The score is --score, else that of",
            "--scanner spamd://HOST:PORT or rspamd://HOST:PORT, else the one in the file.",
            "--sender and --client-ip give the envelope, and --virus NAME a finding of",
            "clamd's. Attachments are read from the file. To ask another node, set",
            "SLUICE_EDGE_URL and SLUICE_EDGE_TOKEN."
        })
public final class CheckCommand implements Callable<Integer> {
    @Option(names = "--data", paramLabel = "DIR", description = "The folder of the running Sluice (${DEFAULT-VALUE}).")
    private Path data = DataFolder.usualPath();

    @Unmatched
    private List<String> arguments = new ArrayList<>();

    @Override
    public Integer call() throws IOException, InterruptedException {
        EdgeProgram program = new EdgeProgram("check", arguments);
        if (!program.namesANode()) {
            program.useNodeOf(new DataFolder(data).requireConnection());
        }
        return program.run();
    }
}
