package dev.sluice.system.console;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.system.Lanes;
import dev.sluice.system.scanners.GuardedHost;
import dev.sluice.testkit.Tenant;
import java.io.IOException;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.ResourceLock;

/** From a real Postfix, through the browser, into a real inbox. */
@Tag("browser")
@Tag("scanners")
@ResourceLock(Lanes.LAUNCHER)
class HeldMailIT {
    @Test
    void aMailboxOwnerReleasesAHeldMessageOnAPhoneAndItArrivesOnce() throws IOException {
        GuardedHost guarded = GuardedHost.shared();
        Tenant tenant = guarded.tenantWithHeldMessage();
        Browser browser = Browser.shared();
        browser.screen(390, "light");
        browser.visit(guarded.gateway() + "/");
        browser.type(
                "API key",
                tenant.admin().newKey("mailbox:" + tenant.ann(), "write").key() + "\n");
        browser.loses("Sign in with the key");
        browser.go("quarantine", "mailbox:" + tenant.ann());
        browser.sees("Our new catalogue");
        browser.click("Release");
        assertThat(guarded.onlyMessageOf(tenant.ann())).contains("X-Sluice-Released");
    }
}
