package dev.sluice.tolerance.access;

import dev.sluice.events.Typed;
import dev.sluice.events.scope.Place;
import dev.sluice.kit.access.Grant;
import dev.sluice.kit.access.Role;
import io.quarkus.hibernate.reactive.panache.PanacheEntityBase;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** An API key as it is stored. */
@Entity
@Table(name = "api_key")
public class ApiKeyEntity extends PanacheEntityBase {
    @Id
    public String id;

    public String name;
    public String role;
    public String scopeName;
    public @Nullable Long accountId;
    public @Nullable Long domainId;
    public @Nullable Long mailboxId;
    public String secret;
    public Instant createdAt;

    Place place() {
        return new Place(accountId, domainId, null, mailboxId);
    }

    Grant.Key key() {
        return new Grant.Key(id, place().scope(), Typed.choice("role", Role.values(), role), accountId, name, null);
    }
}
