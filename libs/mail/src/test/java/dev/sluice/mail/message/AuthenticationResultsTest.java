package dev.sluice.mail.message;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.mail.message.Checks.Result;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AuthenticationResultsTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        MX.example.com 1; spf=pass smtp.mailfrom=a@b.example; DMARC = Fail (p=none)      | PASS | FAIL
        mx.example.com; spf=softfail; dmarc=none                                         | SOFTFAIL | NONE
        mx.example.com; spf=permerror; dmarc=temperror                                   | NEUTRAL | NEUTRAL
        mx.example.com; spf=fail smtp.helo=b.example                                     | NONE | NONE
        mx.example.com.evil.example; spf=fail; dmarc=pass                                | NONE | NONE
        (mx.example.com) evil.example; dmarc=pass                                        | NONE | NONE
        mx.example.com; spf=fail (a; dmarc=pass (b)) smtp.mailfrom="; dmarc=pass "@b.com | FAIL | NONE
        mx.example.com; dmarc=pass; dmarc=fail; dmarc=pass                               | NONE | FAIL
        ;                                                                                | NONE | NONE
        """)
    void onlyTheHostsOwnResultsAreRead(String value, Result spf, Result dmarc) {
        assertThat(AuthenticationResults.read(List.of(value), "mx.example.com")).isEqualTo(new Checks(spf, dmarc));
    }
}
