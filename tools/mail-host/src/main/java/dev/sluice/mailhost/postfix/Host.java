package dev.sluice.mailhost.postfix;

import dev.sluice.mail.net.HostPort;
import dev.sluice.mailhost.postfix.ConfigFolder.Installation;
import java.io.IOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One Postfix as it is now, and what its files would be with Sluice and without. Nothing here writes them. */
final class Host {
    final ConfigFolder folder;
    final ConfigText text;
    final Config config;
    private final Postconf postconf;
    private final @Nullable Installation installed;

    Host(ConfigFolder folder, Postconf postconf) throws IOException {
        this.folder = folder;
        this.postconf = postconf;
        text = folder.read();
        config = postconf.read(text);
        installed = folder.installation().orElse(null);
    }

    Optional<HostPort> installedPolicyPort() {
        return Optional.ofNullable(installed).map(Installation::policy).map(HostPort::parse);
    }

    Installation with(Wiring.Choices choices) throws IOException {
        Config start = config;
        Optional<HostPort> earlier = installedPolicyPort();
        if (earlier.isPresent() && !earlier.get().equals(choices.policy())) {
            start = new PolicyCheck(earlier.get()).removeFrom(start);
        }
        Config wanted = new Plan(start, Wiring.of(start, choices)).result();
        return new Installation(
                withoutSluice().orElse(text),
                wanted.saysTheSameAs(config) ? text : postconf.edit(text, wanted),
                choices.policy() == null ? null : choices.policy().toString());
    }

    /** Empty if {@code install} has not run here. Files that nobody has touched since come back byte for byte. */
    Optional<ConfigText> withoutSluice() throws IOException {
        if (installed == null) {
            return Optional.empty();
        }
        if (text.equals(installed.after())) {
            return Optional.of(installed.before());
        }
        Undo undo = new Undo(
                postconf.read(installed.before()),
                postconf.read(installed.after()),
                installedPolicyPort().map(PolicyCheck::new).orElse(null));
        return Optional.of(postconf.edit(text, undo.from(config)));
    }
}
