package dev.sluice.tolerance.mailprotector.tolerance;

import dev.sluice.events.scope.Scope;
import dev.sluice.tolerance.mailprotector.rails.RailsPaths;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;

/** The entities that have a tolerance. The provider has nothing to inherit, so it has no reset. */
@Path("/")
public class ToleranceRoutes {
    private final ToleranceCalls calls;

    ToleranceRoutes(ToleranceCalls calls) {
        this.calls = calls;
    }

    @Path("provider/spam_tolerance.xml")
    public ToleranceResource ofProvider() {
        return new ToleranceResource(calls, () -> Scope.PROVIDER);
    }

    @Path("accounts/{id}/spam_tolerance.xml")
    public ToleranceResource ofAccount(@PathParam("id") String id) {
        return new ToleranceResource(calls, () -> Scope.account(RailsPaths.id(id)));
    }

    @Path("accounts/{id}/reset_spam_tolerance.xml")
    public ResetResource resetAccount(@PathParam("id") String id) {
        return new ResetResource(calls, () -> Scope.account(RailsPaths.id(id)));
    }

    @Path("domains/{id}/spam_tolerance.xml")
    public ToleranceResource ofDomain(@PathParam("id") String id) {
        return new ToleranceResource(calls, () -> Scope.domain(RailsPaths.id(id)));
    }

    @Path("domains/{id}/reset_spam_tolerance.xml")
    public ResetResource resetDomain(@PathParam("id") String id) {
        return new ResetResource(calls, () -> Scope.domain(RailsPaths.id(id)));
    }

    @Path("user_groups/{id}/spam_tolerance.xml")
    public ToleranceResource ofGroup(@PathParam("id") String id) {
        return new ToleranceResource(calls, () -> Scope.group(RailsPaths.id(id)));
    }

    @Path("user_groups/{id}/reset_spam_tolerance.xml")
    public ResetResource resetGroup(@PathParam("id") String id) {
        return new ResetResource(calls, () -> Scope.group(RailsPaths.id(id)));
    }

    @Path("users/{id}/spam_tolerance.xml")
    public ToleranceResource ofUser(@PathParam("id") String id) {
        return new ToleranceResource(calls, () -> Scope.mailbox(RailsPaths.id(id)));
    }

    @Path("users/{id}/reset_spam_tolerance.xml")
    public ResetResource resetUser(@PathParam("id") String id) {
        return new ResetResource(calls, () -> Scope.mailbox(RailsPaths.id(id)));
    }
}
