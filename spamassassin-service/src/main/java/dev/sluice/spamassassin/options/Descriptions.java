package dev.sluice.spamassassin.options;

import dev.sluice.events.settings.Preference;

/** What each preference does, for the forms that clients build from the reply. */
final class Descriptions {
    private Descriptions() {}

    static String of(Preference preference) {
        return switch (preference) {
            case BAYES_AUTO_LEARN -> "Train the Bayes classifier on mail whose score is clearly spam or clearly not.";
            case FOLD_HEADERS -> "Break the long headers that SpamAssassin adds over several lines.";
            case NORMALIZE_CHARSET -> "Convert a message's text to UTF-8 before the rules read it.";
            case OK_LANGUAGES ->
                "The languages that you expect mail in, as codes such as \"sv en\", or \"all\". Others score higher.";
            case OK_LOCALES ->
                "The writing systems that you expect mail in (en, ja, ko, ru, th, zh), or \"all\". Others score higher.";
            case REPORT_SAFE ->
                "How spam arrives. 0: as it is. 1: attached to a report. 2: attached to a report as plain text.";
            case REWRITE_HEADER ->
                "A header to mark on spam, and the mark, as in \"Subject [SPAM]\". Empty marks nothing.";
            case SKIP_RBL_CHECKS -> "Do not look up the sending servers in DNS block lists.";
            case USE_AUTO_WHITELIST -> "Pull a message's score toward the average of its sender's earlier mail.";
            case USE_BAYES -> "Score with the Bayes classifier, which learns from earlier mail.";
            case USE_PYZOR -> "Ask the Pyzor network whether others have reported the same message.";
            case USE_RAZOR2 -> "Ask the Razor network whether others have reported the same message.";
            case REQUIRED_HITS ->
                "The score, in points, from which a message is spam. Until you set it, the spam tolerance decides.";
        };
    }
}
