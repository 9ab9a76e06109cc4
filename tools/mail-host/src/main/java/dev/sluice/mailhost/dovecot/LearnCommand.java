package dev.sluice.mailhost.dovecot;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sluice.events.InvalidValue;
import dev.sluice.events.address.Address;
import dev.sluice.events.address.AddressText;
import dev.sluice.mailhost.EdgeClient;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code learn}. */
@Command(
        name = "learn",
        description =
                "Say that the message on standard input is spam or is not. The log records that, and the scanner may learn it.")
public final class LearnCommand implements Callable<Integer> {
    /** A scanner learns from the start of a message. */
    private static final int MOST_BYTES = 512 * 1024;

    @Mixin
    private EdgeClient edge = new EdgeClient();

    @Parameters(paramLabel = "spam|ham", description = "What the message is.")
    private String is = "";

    @Option(names = "--to", required = true, paramLabel = "ADDRESS", description = "The mailbox that has it.")
    private String to = "";

    @Option(names = "--by-owner", description = "The mailbox's owner says so, and no admin.")
    private boolean byOwner;

    @Override
    public Integer call() throws IOException {
        if (!is.equals("spam") && !is.equals("ham")) {
            throw new InvalidValue("say spam or ham, not " + AddressText.shown(is));
        }
        byte[] message = System.in.readNBytes(MOST_BYTES);
        if (message.length == 0) {
            throw new InvalidValue("give the message on standard input");
        }
        JsonNode answer = edge.feedback(Address.parse(to).toString(), is, byOwner, message);
        System.out.println((answer.path("reported").asBoolean()
                        ? "The message log was told. "
                        : "The message log could not be told. ")
                + switch (answer.path("lesson").asText()) {
                    case "taught" -> "The scanner has learnt it.";
                    case "over_limit" ->
                        "The account has used up SLUICE_EDGE_LEARN_PER_DAY, so the scanner has not learnt it.";
                    default -> "SLUICE_EDGE_LEARN does not let it teach the scanner.";
                });
        return 0;
    }
}
