package dev.sluice.spamassassin;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.events.settings.Preference;
import dev.sluice.testkit.Reply;
import io.quarkus.test.junit.QuarkusTest;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@QuarkusTest
class OptionsIT extends ServiceIT {
    private static final List<String> ON = List.of(
            "bayes_auto_learn",
            "fold_headers",
            "normalize_charset",
            "use_auto_whitelist",
            "use_bayes",
            "use_pyzor",
            "use_razor2");

    @Test
    void theSpecsExampleCanBeSetAndReadsBack() {
        Map<String, String> example = new HashMap<>(Map.of(
                "ok_languages",
                "sv se en",
                "ok_locales",
                "sv se en",
                "report_safe",
                "2",
                "rewrite_header",
                "Subject [SPAMASSASSIN]",
                "skip_rbl_checks",
                "0",
                "required_hits",
                "5"));
        example.forEach((name, value) -> update(name, value).expect(200));
        ON.forEach(name -> example.put(name, "1"));
        Map<String, String> booleans = new HashMap<>(Map.of(
                "ok_languages",
                "0",
                "ok_locales",
                "0",
                "report_safe",
                "0",
                "rewrite_header",
                "0",
                "skip_rbl_checks",
                "1"));
        ON.forEach(name -> booleans.put(name, "1"));
        assertThat(options("preferences")).isEqualTo(example);
        assertThat(options("descriptions")).containsOnlyKeys(example.keySet());
        assertThat(options("booleans")).isEqualTo(booleans);
        assertThat(options("strict")).isEqualTo(Map.of("bayes_auto_learn", "1", "use_auto_whitelist", "1"));
    }

    @Test
    void defaultDropsTheMailboxsOwnValue() {
        assertThat(Stream.of(7.5, "7,50")
                        .map(value -> update("Required_Score", value).text()))
                .containsOnly("{\"updateSpamAssassinOptionResponse\":true}");
        assertThat(options("preferences")).containsEntry("required_hits", "7.5");
        update("required_hits", "default").expect(200);
        assertThat(options("preferences"))
                .containsAllEntriesOf(Map.of(
                        "required_hits",
                        "5",
                        "ok_languages",
                        "all",
                        "ok_locales",
                        "all",
                        "report_safe",
                        "0",
                        "rewrite_header",
                        ""));
    }

    @ParameterizedTest
    @CsvSource({
        "bayes_auto_learn,0,403",
        "use_auto_whitelist,1,403",
        "loadplugin,x,400",
        "report_safe,3,400",
        "use_bayes,maybe,400",
        "required_hits,NaN,400",
        "required_hits,1e99,400",
        "required_hits,1001,400",
        "ok_locales,en #x,400",
        "rewrite_header,Bcc x,400",
        "rewrite_header,'Subject x\nrequired_score 99',400"
    })
    void aRefusalNamesThePreference(String name, String value, int status) {
        assertThat(fault(update(name, value), status)).contains(name);
        assertThat(options("preferences")).isEqualTo(Preference.defaults());
    }

    @Test
    void concurrentUpdatesLoseNone() {
        List<String> flags = List.of("fold_headers", "normalize_charset", "use_bayes", "use_pyzor", "use_razor2");
        flags.stream()
                .map(name -> CompletableFuture.runAsync(
                        () -> update(name, false).expect(200), job -> new Thread(job).start()))
                .toList()
                .forEach(CompletableFuture::join);
        assertThat(flags.stream().map(options("preferences")::get)).containsOnly("0");
    }

    private Reply update(String preference, Object value) {
        return admin.torne(
                "updateSpamAssassinOption", Map.of("email", tenant.ann(), "preference", preference, "value", value));
    }

    private Map<String, String> options(String part) {
        return admin.verb("getSpamAssassinOptions", Map.of("email", tenant.ann()))
                .required(part)
                .propertyStream()
                .collect(Collectors.toMap(
                        Map.Entry::getKey, field -> field.getValue().textValue()));
    }
}
