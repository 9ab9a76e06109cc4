package dev.sluice.mail.message;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class HeaderTextTest {
    @Test
    @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void aSubjectOfEncodedWordsThatNeverEndIsStillRead() {
        String endless = "=?".repeat(500_000);
        assertThat(HeaderText.decode("=?utf-8?B?w6U=?= a " + endless)).isEqualTo("å a " + endless);
    }
}
