package dev.sluice.trace.search;

import static java.util.Objects.requireNonNull;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.Typed;
import dev.sluice.events.address.Address;
import dev.sluice.events.address.AddressText;
import dev.sluice.events.message.MailText;
import dev.sluice.events.message.MessageFacts;
import dev.sluice.events.pattern.AddressPattern;
import dev.sluice.events.pattern.Dialect;
import dev.sluice.events.pattern.DomainPattern;
import dev.sluice.events.pattern.Pattern;
import dev.sluice.events.pattern.PatternLimits;
import dev.sluice.events.scope.Scope;
import dev.sluice.kit.access.Grant;
import dev.sluice.kit.request.Fields;
import dev.sluice.trace.store.SearchKeys;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One thing that a message must fit.
 *
 * @param condition as SQL
 * @param ranges together they hold every message that fits, and maybe others; none if no index helps
 */
public record Criterion(Function<Arguments, String> condition, List<Range> ranges) {
    private static final String HAS_ID = "btrim(lower(%s), '<>') = %s";

    /** The messages with one value in an indexed column. */
    public record Range(String column, Object value) {}

    /** A record has the account of its time, so a domain's new account sees none from before a move. */
    public static Criterion within(Grant grant) {
        Scope scope = grant.scope();
        Long account = grant.place().accountId();
        if (account == null) {
            return new Criterion(arguments -> "true", List.of());
        }
        if (grant.isUnlisted()) {
            return toUnlisted(account, grant.place().lane().id(), requireNonNull(grant.mailbox()));
        }
        String column = scope.level().spelling() + "_id";
        return new Criterion(
                arguments -> "account_id = %s and %s = %s"
                        .formatted(arguments.of(account), column, arguments.of(scope.id())),
                List.of(new Range(column, scope.id())));
    }

    /** An address that the directory lacks has no id, so its mail is its domain's, or else the catch-all's. */
    private static Criterion toUnlisted(long account, long domain, Address address) {
        return new Criterion(
                arguments ->
                        "account_id = %s and domain_id = %s and (lower(recipient) = %s or (mailbox_id is null and (mailbox = %3$s or starts_with(mailbox, %s))))"
                                .formatted(
                                        arguments.of(account),
                                        arguments.of(domain),
                                        arguments.of(address.toString()),
                                        arguments.of(address.local() + "+")),
                List.of(new Range("domain_id", domain)));
    }

    /** The criteria of a search's parameters, where they are given. */
    public static List<Criterion> of(@Nullable String sender, @Nullable Verdict verdict) {
        return Stream.concat(
                        Stream.ofNullable(sender).map(typed -> Fields.parse("sender", typed, Criterion::sender)),
                        Stream.ofNullable(verdict).map(Criterion::verdict))
                .toList();
    }

    /** For a table that has indexes only for scopes. */
    public Criterion withoutIndex() {
        return new Criterion(condition, List.of());
    }

    private static Criterion verdict(Verdict verdict) {
        return new Criterion(arguments -> "verdict = " + arguments.of(verdict.spelling()), List.of());
    }

    /** An address, a domain with its subdomains, its subdomains alone, or part of the name in the header From. */
    static Criterion sender(String typed) {
        if (typed.chars().noneMatch(c -> "@<*".indexOf(c) >= 0) && (typed.contains(" ") || !typed.contains("."))) {
            return name(typed);
        }
        Pattern pattern = Dialect.SLUICE.parse(typed, PatternLimits.NONE).pattern();
        if (pattern instanceof AddressPattern one) {
            String address = one.canonical();
            return inSenders(List.of("\n" + address), "address_key", SearchKeys.ofAddress(address));
        }
        if (pattern instanceof DomainPattern whole) {
            String domain = whole.domain().value();
            return inSenders(List.of("@" + domain, "." + domain), "site_key", SearchKeys.ofSite(domain));
        }
        String parent =
                pattern.canonical().startsWith("*@*.") ? pattern.canonical().substring("*@*.".length()) : "";
        if (!parent.matches("[a-z0-9_-]+\\.[a-z0-9_.-]+")) {
            throw new InvalidValue("%s is not an address or a domain, such as news@shop.example or shop.example"
                    .formatted(AddressText.shown(typed)));
        }
        return inSenders(List.of("." + parent), "site_key", SearchKeys.ofSite(parent));
    }

    /** Each letter is spelled in both cases, since the database's own folding may know only ASCII. */
    private static Criterion name(String typed) {
        String anyCase = Typed.line("a name", typed, MessageFacts.LONGEST_LINE)
                .codePoints()
                .mapToObj(c -> "[\\U%08x\\U%08x]".formatted(Character.toLowerCase(c), Character.toUpperCase(c)))
                .collect(Collectors.joining());
        return new Criterion(arguments -> "header_from ~ " + arguments.of(anyCase), List.of());
    }

    private static Criterion inSenders(List<String> endings, String column, @Nullable Integer key) {
        return new Criterion(
                arguments -> endings.stream()
                        .map(ending -> "strpos(senders, %s) > 0".formatted(arguments.of(ending + "\n")))
                        .collect(Collectors.joining(" or ")),
                key == null
                        ? List.of()
                        : List.of(
                                new Range(column, key),
                                new Range(column + "2", key),
                                new Range(column, SearchKeys.SEVERAL)));
    }

    /** The queue id, or a Message-ID with an {@code @}. A sender must not be able to take a plain word for its own. */
    static Criterion id(String typed) {
        String text = typed.contains("@") ? MailText.messageId(typed) : typed;
        List<String> kinds = text.contains("@") ? List.of("queue", "message") : List.of("queue");
        return new Criterion(
                arguments -> kinds.stream()
                        .map(kind -> HAS_ID.formatted(kind + "_id", arguments.of(SearchKeys.bareId(text))))
                        .collect(Collectors.joining(" or ")),
                kinds.stream()
                        .map(kind -> new Range(kind + "_key", SearchKeys.ofId(text)))
                        .toList());
    }

    /** A part of the subject, or either id. */
    public static Criterion text(String text) {
        return new Criterion(
                arguments -> {
                    String id = arguments.of(SearchKeys.bareId(text));
                    return "strpos(coalesce(folded_subject, lower(subject)), %s) > 0 or %s or %s"
                            .formatted(
                                    arguments.of(SearchKeys.folded(text)),
                                    HAS_ID.formatted("queue_id", id),
                                    HAS_ID.formatted("message_id", id));
                },
                List.of());
    }
}
