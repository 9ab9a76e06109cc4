package dev.sluice.cli.admin;

import dev.sluice.command.api.Api;
import dev.sluice.command.api.Client;
import dev.sluice.command.terminal.Text;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import sluice.client.ApiException;
import sluice.client.api.PoliciesApi;
import sluice.client.model.Explanation;
import sluice.client.model.Mail;
import sluice.client.model.MatchedEntry;
import sluice.client.model.Step;

/** {@code sluice explain}. */
@Command(name = "explain", description = "Say why a message gets its verdict, step by step.")
public final class ExplainCommand extends AdminCommand {
    @Option(names = "--to", required = true, paramLabel = "ADDRESS", description = "The address that the sender wrote.")
    private String recipient = "";

    @Option(
            names = "--delivered-to",
            paramLabel = "ADDRESS",
            description = "The real recipient, if an alias or a mailing list leads to another.")
    private @Nullable String deliveredTo;

    @Option(
            names = {"--from", "--sender"},
            paramLabel = "ADDRESS",
            description = "The envelope sender.")
    private @Nullable String sender;

    @Option(names = "--header-from", paramLabel = "TEXT", description = "The From header.")
    private @Nullable String headerFrom;

    @Option(names = "--client-ip", paramLabel = "IP", description = "The sending server.")
    private @Nullable String clientIp;

    @Option(names = "--score", paramLabel = "POINTS", description = "The scanner's score.")
    private @Nullable BigDecimal score;

    @Option(names = "--spf", paramLabel = "RESULT", description = "One of ${COMPLETION-CANDIDATES}.")
    private @Nullable Result spf;

    @Option(names = "--dmarc", paramLabel = "RESULT", description = "The same for DMARC.")
    private @Nullable Result dmarc;

    @Option(names = "--virus", paramLabel = "NAME", description = "A virus that clamd found in it.")
    private @Nullable String virus;

    @Option(
            names = "--attachment",
            paramLabel = "NAME",
            description = "An attachment's file name or media type. Repeat it for each.")
    private List<String> attachments = new ArrayList<>();

    enum Result {
        PASS,
        FAIL,
        HARDFAIL,
        SOFTFAIL,
        NEUTRAL,
        NONE,
        TEMPERROR,
        PERMERROR;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    @Override
    Output run(Api api, Client client) throws ApiException {
        Explanation answer = new PoliciesApi(client)
                .explain(new Mail()
                        .recipient(recipient)
                        .deliveredTo(deliveredTo == null ? recipient : deliveredTo)
                        .sender(sender)
                        .headerFrom(headerFrom)
                        .clientIp(clientIp)
                        .score(score)
                        .virus(virus)
                        .attachments(attachments)
                        .spf(spf == null ? null : spf.toString())
                        .dmarc(dmarc == null ? null : dmarc.toString()));
        List<String> lines = new ArrayList<>(List.of(answer.getSummary(), ""));
        int number = 0;
        for (Step step : answer.getTrace()) {
            lines.add("%d. %s".formatted(++number, step.getText()));
            for (MatchedEntry entry : step.getEntries()) {
                lines.add("   %-8s %s %s of %s, through %s. %s"
                        .formatted(
                                entry.getOutcome(),
                                entry.getKind(),
                                entry.getSpelling(),
                                entry.getScope(),
                                entry.getSource(),
                                entry.getWhy()));
            }
        }
        return new Output(
                lines.stream().map(Text::safe).collect(Collectors.joining(System.lineSeparator())),
                client.lastAnswer());
    }
}
