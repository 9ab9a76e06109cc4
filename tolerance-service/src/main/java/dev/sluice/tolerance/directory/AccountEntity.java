package dev.sluice.tolerance.directory;

import dev.sluice.events.directory.Account;
import io.quarkus.hibernate.reactive.panache.PanacheEntityBase;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;

/** An account as it is stored. */
@Entity
@Table(name = "account")
public class AccountEntity extends PanacheEntityBase {
    @Id
    public long id;

    public String name;
    public String status;
    public Instant createdAt;

    public Account fact() {
        return new Account(id, name);
    }
}
