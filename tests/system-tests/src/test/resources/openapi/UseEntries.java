import domainspam.ApiClient;
import domainspam.ApiException;
import domainspam.api.ListsApi;
import domainspam.model.EntryView;
import domainspam.model.Kind;
import domainspam.model.NewEntry;

/** Adds, lists and deletes an entry with a generated client. Its arguments are the gateway, a key and a scope. */
public class UseEntries {
    public static void main(String[] arguments) throws ApiException {
        ApiClient client = new ApiClient();
        client.updateBaseUri(arguments[0]);
        client.setRequestInterceptor(request -> request.header("Authorization", "Bearer " + arguments[1]));
        ListsApi lists = new ListsApi(client);
        String scope = arguments[2];

        EntryView entry =
                lists.addEntry(scope, new NewEntry().kind(Kind.BLOCK).pattern("@shop.example").note("too many offers"));
        System.out.println("added " + entry.getKind() + " " + entry.getPattern());
        printNotes(lists, scope);
        lists.deleteEntry(entry.getId(), scope, null);
        printNotes(lists, scope);
        try {
            lists.deleteEntry(entry.getId(), scope, null);
        } catch (ApiException gone) {
            System.out.println("again " + gone.getCode());
        }
    }

    private static void printNotes(ListsApi lists, String scope) throws ApiException {
        var entries = lists.listEntries(scope, null, null, null, null).getEntries();
        System.out.println("listed " + entries.stream().map(EntryView::getNote).toList());
    }
}
