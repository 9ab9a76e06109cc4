package dev.sluice.edge.command;

import static java.util.Objects.requireNonNullElse;

import dev.sluice.edge.filter.DecisionSummary;
import dev.sluice.edge.scanner.MailFacts;
import dev.sluice.edge.scanner.Scan;
import dev.sluice.edge.scanner.ScanRequest;
import dev.sluice.edge.scanner.Scanner;
import dev.sluice.engine.Mail;
import dev.sluice.engine.PolicyReport;
import dev.sluice.events.InvalidValue;
import dev.sluice.events.Typed;
import dev.sluice.events.address.Address;
import dev.sluice.events.address.AddressText;
import dev.sluice.events.pattern.IpPattern;
import dev.sluice.mail.message.Header;
import dev.sluice.mail.message.RawMessage;
import dev.sluice.mail.mime.AttachmentNames;
import dev.sluice.mail.saved.SavedFacts;
import dev.sluice.mail.saved.SavedMail;
import dev.sluice.mail.smtp.Arrival;
import dev.sluice.mailhost.EdgeClient;
import dev.sluice.mailhost.Terminal;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code check}. */
@Command(name = "check", description = "Print the verdict and reason that saved messages would get. Sends nothing.")
final class CheckCommand implements Callable<Integer> {
    private static final long MAX_SCANNED = 50L << 20;

    @Mixin
    private EdgeClient edge = new EdgeClient();

    @Option(names = "--to", required = true, paramLabel = "ADDRESS", description = "Whose policy applies.")
    private String to = "";

    @Option(
            names = "--score",
            paramLabel = "POINTS",
            description = "Use this score, and not the scanner's or the one in the file.")
    private @Nullable String score;

    @Option(names = "--sender", paramLabel = "ADDRESS", description = "The envelope sender (the file's Return-Path).")
    private @Nullable String sender;

    @Option(
            names = "--client-ip",
            paramLabel = "IP",
            description = "The address that the mail came from (the file's Received).")
    private String clientIp = "";

    @Option(
            names = "--scanner",
            paramLabel = "URL",
            defaultValue = "${env:SLUICE_EDGE_SCANNER_URL}",
            description = "spamd://HOST:PORT or rspamd://HOST:PORT (SLUICE_EDGE_SCANNER_URL).")
    private @Nullable String scannerUrl;

    @Option(
            names = "--scale",
            paramLabel = "FACTOR",
            defaultValue = "${env:SLUICE_EDGE_SCANNER_SCALE}",
            description = "Multiplies the scanner's score (SLUICE_EDGE_SCANNER_SCALE).")
    private @Nullable BigDecimal scale;

    @Option(
            names = "--authserv-id",
            paramLabel = "ID",
            defaultValue = "${env:SLUICE_EDGE_FILTER_AUTHSERV_ID}",
            description =
                    "Trust Authentication-Results with this id (SLUICE_EDGE_FILTER_AUTHSERV_ID, else the topmost).")
    private @Nullable String authservId;

    @Option(names = "--virus", paramLabel = "NAME", description = "Decide as if clamd had found this virus.")
    private @Nullable String virus;

    @Parameters(
            arity = "1..*",
            paramLabel = "FILE",
            description = "An .eml file, an mbox, or a folder of them such as a Maildir.")
    private List<Path> paths = List.of();

    private Optional<Scanner> scanner = Optional.empty();
    private Optional<PolicyReport> policy = Optional.empty();
    private Optional<BigDecimal> givenScore = Optional.empty();

    @Override
    public Integer call() throws IOException {
        to = Address.parse(to).toString();
        if (!clientIp.isEmpty()) {
            clientIp = IpPattern.ofClient(clientIp)
                    .orElseThrow(() -> new InvalidValue("--client-ip must be one IP address"))
                    .canonical();
        }
        givenScore = Optional.ofNullable(score).map(CheckCommand::points);
        scanner = Optional.ofNullable(scannerUrl)
                .filter(url -> !url.isBlank())
                .map(url -> Scanner.at(url, Optional.ofNullable(scale)));
        policy = edge.policy(to);
        int failures = 0;
        for (Path path : paths) {
            String problem = problemWith(path);
            if (problem != null) {
                System.err.println("check: " + Terminal.printable(problem));
                failures++;
            }
        }
        return failures == 0 ? 0 : 1;
    }

    private @Nullable String problemWith(Path path) throws IOException {
        try {
            int messages = 0;
            for (Path file : filesIn(path)) {
                messages += checkFile(file);
            }
            return messages > 0 ? null : path + " holds no mail: give an .eml file, an mbox or a folder of them";
        } catch (NoSuchFileException e) {
            return e.getFile() + " does not exist";
        } catch (FileSystemException | UncheckedIOException e) {
            return "cannot read " + e.getMessage();
        }
    }

    private static List<Path> filesIn(Path path) throws IOException {
        if (!Files.isDirectory(path)) {
            return List.of(path);
        }
        try (Stream<Path> all = Files.walk(path.resolve("."))) {
            return all.filter(Files::isRegularFile)
                    .map(file -> path.resolve(path.resolve(".").relativize(file)))
                    .sorted()
                    .toList();
        }
    }

    private int checkFile(Path file) throws IOException {
        try (SavedMail saved = new SavedMail(file)) {
            int count = 0;
            for (boolean isMail = saved.isMail(); isMail && saved.hasNext(); ) {
                RawMessage message = RawMessage.of(saved.next());
                count++;
                String name = count > 1 || saved.hasNext() ? file + "#" + count : file.toString();
                System.out.println(Terminal.printable(name) + ": "
                        + String.join(" ", decide(message, saved.sender()).parts()));
            }
            return count;
        }
    }

    private DecisionSummary decide(RawMessage message, String mboxSender) throws IOException {
        Header header = Header.read(message);
        SavedFacts saved = SavedFacts.read(
                header,
                mboxSender,
                Optional.ofNullable(authservId),
                requireNonNullElse(scale, SavedFacts.RSPAMD_SCALE));
        Arrival arrival = new Arrival(
                sender == null ? saved.sender() : sender.replaceAll("^<|>$", ""),
                clientIp.isEmpty() ? saved.clientIp() : clientIp,
                "",
                "",
                "");
        Scan scan = scan(message, saved, arrival);
        Mail mail = new MailFacts(arrival, saved.headerFrom(), saved.checks())
                .mail(to, scan)
                .containing(virus, AttachmentNames.of(message));
        return new DecisionSummary(edge.decide(mail.to(to, to)), scan);
    }

    private Scan scan(RawMessage message, SavedFacts saved, Arrival arrival) throws IOException {
        if (givenScore.isPresent() || scanner.isEmpty()) {
            return Scan.of(givenScore.orElse(saved.score()));
        }
        return policy.isEmpty() || message.size() > MAX_SCANNED
                ? Scan.NONE
                : scanner.get()
                        .scan(
                                new ScanRequest(
                                        message,
                                        arrival,
                                        List.of(to),
                                        policy.get().recipient()),
                                Duration.ofMinutes(2));
    }

    private static BigDecimal points(String typed) {
        String text = Typed.strip(typed).replace(',', '.');
        if (!text.matches("[+-]?([0-9]{1,9}\\.?|[0-9]{0,9}\\.[0-9]{1,9})")) {
            throw new InvalidValue("--score must be a number of points such as 4.9, not " + AddressText.shown(typed));
        }
        return new BigDecimal(text);
    }
}
