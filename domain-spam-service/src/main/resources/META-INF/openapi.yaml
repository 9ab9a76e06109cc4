# Rackspace's wire formats. RackspaceOpenApi assigns them to the routes.
openapi: 3.1.0
components:
  securitySchemes:
    rackspace:
      type: apiKey
      in: header
      name: X-Api-Signature
      description: ID:TIME:base64(SHA1(ID + User-Agent + TIME + SECRET)), where TIME is YYYYMMDDHHmmss
  headers:
    X-Sluice-Change:
      description: The id of the change, if the request changed policy or whom it applies to
      schema: {type: string}
    Retry-After:
      description: Seconds to wait, if trying again can help
      schema: {type: integer}
    X-Sluice-From:
      description: Who holds the settings
      required: true
      schema: {type: string, enum: [mailbox, domain, default]}
    x-error-message:
      description: The fault's message, with characters outside ASCII escaped
      required: true
      schema: {type: string}
  parameters:
    size: {name: size, in: query, schema: {type: integer, minimum: 1, maximum: 250, default: 50}}
    offset: {name: offset, in: query, description: How many to skip, schema: {type: integer, minimum: 0, default: 0}}
    startswith: {name: startswith, in: query, description: The start of a name, schema: {type: string}}
    contains: {name: contains, in: query, description: Part of a name. Not with startswith., schema: {type: string}}
  requestBodies:
    DomainSettingsEdit:
      description: Names may be in any case. A GET's answer can be sent back too.
      required: true
      content:
        application/json: {schema: {$ref: "#/components/schemas/DomainSettingsEdit"}}
        application/x-www-form-urlencoded: {schema: {$ref: "#/components/schemas/DomainSettingsEdit"}}
    MailboxSettingsEdit:
      description: Names may be in any case. A GET's answer can be sent back too.
      required: true
      content:
        application/json: {schema: {$ref: "#/components/schemas/MailboxSettingsEdit"}}
        application/x-www-form-urlencoded: {schema: {$ref: "#/components/schemas/MailboxSettingsEdit"}}
    ListEdit:
      description: Entries are split at commas, semicolons, spaces and line breaks.
      required: true
      content:
        application/json: {schema: {$ref: "#/components/schemas/ListEdit"}}
        application/x-www-form-urlencoded: {schema: {$ref: "#/components/schemas/ListEdit"}}
  # An answer is JSON if the request accepts application/json, and otherwise XML.
  responses:
    Done:
      description: Done. There is no body.
      headers:
        X-Sluice-Change: {$ref: "#/components/headers/X-Sluice-Change"}
    DomainSettings:
      description: The domain's settings
      headers:
        X-Sluice-From: {$ref: "#/components/headers/X-Sluice-From"}
      content:
        application/json: {schema: {$ref: "#/components/schemas/DomainSettings"}}
        text/xml: {schema: {$ref: "#/components/schemas/DomainSettings"}}
    MailboxSettings:
      description: "The mailbox's settings, in the form of the route: rs or ex"
      headers:
        X-Sluice-From: {$ref: "#/components/headers/X-Sluice-From"}
      content:
        application/json: {schema: {$ref: "#/components/schemas/MailboxSettings"}}
        text/xml: {schema: {$ref: "#/components/schemas/MailboxSettings"}}
    AddressList:
      description: The entries that have not expired, in the order added
      content:
        application/json: {schema: {$ref: "#/components/schemas/AddressList"}}
        text/xml: {schema: {$ref: "#/components/schemas/AddressListXml"}}
    Customer:
      description: The customer
      content:
        application/json: {schema: {$ref: "#/components/schemas/Customer"}}
        text/xml: {schema: {$ref: "#/components/schemas/Customer"}}
    CustomerList:
      description: A page of customers
      content:
        application/json: {schema: {$ref: "#/components/schemas/CustomerList"}}
        text/xml: {schema: {$ref: "#/components/schemas/CustomerList"}}
    Domain:
      description: The domain
      content:
        application/json: {schema: {$ref: "#/components/schemas/Domain"}}
        text/xml: {schema: {$ref: "#/components/schemas/Domain"}}
    DomainList:
      description: A page of domains
      content:
        application/json: {schema: {$ref: "#/components/schemas/DomainList"}}
        text/xml: {schema: {$ref: "#/components/schemas/DomainList"}}
    Mailbox:
      description: "The mailbox, in the form of the route"
      content:
        application/json: {schema: {$ref: "#/components/schemas/Mailbox"}}
        text/xml: {schema: {$ref: "#/components/schemas/Mailbox"}}
    MailboxList:
      description: "A page of mailboxes, in the form of the route"
      content:
        application/json: {schema: {$ref: "#/components/schemas/MailboxList"}}
        text/xml: {schema: {$ref: "#/components/schemas/MailboxList"}}
    Alias:
      description: The alias
      content:
        application/json: {schema: {$ref: "#/components/schemas/Alias"}}
        text/xml: {schema: {$ref: "#/components/schemas/AliasXml"}}
    AliasList:
      description: A page of aliases
      content:
        application/json: {schema: {$ref: "#/components/schemas/AliasList"}}
        text/xml: {schema: {$ref: "#/components/schemas/AliasList"}}
    Rackspace400:
      description: A value is invalid, or the entry to delete is not there
      headers:
        x-error-message: {$ref: "#/components/headers/x-error-message"}
      content:
        application/json: {schema: {$ref: "#/components/schemas/BadRequestFault"}}
        text/xml: {schema: {$ref: "#/components/schemas/BadRequestFaultXml"}}
    Rackspace403:
      description: The signature is wrong, the role may not write, or the key is over its rate limit
      headers:
        x-error-message: {$ref: "#/components/headers/x-error-message"}
        Retry-After: {$ref: "#/components/headers/Retry-After"}
      content:
        application/json: {schema: {$ref: "#/components/schemas/UnauthorizedFault"}}
        text/xml: {schema: {$ref: "#/components/schemas/UnauthorizedFaultXml"}}
    Rackspace404:
      description: The customer, domain, mailbox or list is unknown, or outside the key's scope
      headers:
        x-error-message: {$ref: "#/components/headers/x-error-message"}
      content:
        application/json: {schema: {$ref: "#/components/schemas/ItemNotFoundFault"}}
        text/xml: {schema: {$ref: "#/components/schemas/ItemNotFoundFaultXml"}}
    Rackspace408:
      description: The body did not arrive in time
      headers:
        x-error-message: {$ref: "#/components/headers/x-error-message"}
      content:
        application/json: {schema: {$ref: "#/components/schemas/AppsFault"}}
        text/xml: {schema: {$ref: "#/components/schemas/AppsFaultXml"}}
    Rackspace413:
      description: The body is over the limit
      headers:
        x-error-message: {$ref: "#/components/headers/x-error-message"}
      content:
        application/json: {schema: {$ref: "#/components/schemas/AppsFault"}}
        text/xml: {schema: {$ref: "#/components/schemas/AppsFaultXml"}}
    Rackspace500:
      description: The service failed
      headers:
        x-error-message: {$ref: "#/components/headers/x-error-message"}
      content:
        application/json: {schema: {$ref: "#/components/schemas/AppsFault"}}
        text/xml: {schema: {$ref: "#/components/schemas/AppsFaultXml"}}
    Rackspace503:
      description: The database or the directory is not available
      headers:
        x-error-message: {$ref: "#/components/headers/x-error-message"}
        Retry-After: {$ref: "#/components/headers/Retry-After"}
      content:
        application/json: {schema: {$ref: "#/components/schemas/AppsFault"}}
        text/xml: {schema: {$ref: "#/components/schemas/AppsFaultXml"}}
  schemas:
    FilterLevel:
      type: string
      description: What happens to mail that no list entry decides. It is scored, all clean, or all spam.
      enum: ["on", "off", exclusive]
    SpamHandling: {type: string, enum: [toFolder, delete, labelSubject, toAddress]}
    QuarantineMode: {type: string, enum: ["off", "on", nonuser]}
    DomainSettings:
      type: object
      xml: {name: domainSpamSettings, namespace: "urn:xml:DomainSpamSettings"}
      required: [filterLevel, rsEmailSettings, exchangeSettings]
      properties:
        filterLevel: {$ref: "#/components/schemas/FilterLevel"}
        rsEmailSettings: {$ref: "#/components/schemas/RsEmailSettings"}
        exchangeSettings: {$ref: "#/components/schemas/ExchangeSettings"}
    MailboxSettings:
      oneOf:
        - $ref: "#/components/schemas/RsMailboxSettings"
        - $ref: "#/components/schemas/ExMailboxSettings"
    RsMailboxSettings:
      type: object
      xml: {name: rsMailboxSpamSetting, namespace: "urn:xml:RSMailboxSpamSetting"}
      required: [filterLevel, rsEmailSettings]
      additionalProperties: false
      properties:
        filterLevel: {$ref: "#/components/schemas/FilterLevel"}
        rsEmailSettings: {$ref: "#/components/schemas/RsEmailSettings"}
    ExMailboxSettings:
      type: object
      xml: {name: MailboxSpamSettings, namespace: "urn:xml:MailboxSpamSettings"}
      required: [filterLevel, sendToDomainQuarantine, quarantineOwner]
      additionalProperties: false
      properties:
        filterLevel: {$ref: "#/components/schemas/FilterLevel"}
        sendToDomainQuarantine: {type: boolean}
        quarantineOwner: {type: string, description: Empty if there is none}
    RsEmailSettings:
      type: object
      required: [spamHandling, hasFolderCleaner, spamFolderAgeLimit, spamFolderNumLimit, spamForwardingAddress]
      properties:
        spamHandling: {$ref: "#/components/schemas/SpamHandling"}
        hasFolderCleaner: {type: boolean}
        spamFolderAgeLimit: {type: integer, description: Days. 0 is no limit.}
        spamFolderNumLimit: {type: integer, description: Messages. 0 is no limit.}
        spamForwardingAddress: {type: string, description: Empty unless the handling is toAddress}
    ExchangeSettings:
      type: object
      required: [forwardToDomainQuarantine, quarantineOwner]
      properties:
        forwardToDomainQuarantine: {$ref: "#/components/schemas/QuarantineMode"}
        quarantineOwner: {type: string, description: Empty if there is none}
        defaultQuarantineOwner: {type: [string, "null"], description: "If there is none, null in JSON and left out of XML"}
    DomainSettingsEdit:
      type: object
      description: Fields that are left out keep the values in force. Those of another handling are dropped.
      required: [filterLevel]
      examples: [{filterLevel: "on", rsEmail.spamHandling: toFolder}]
      properties:
        filterLevel: {$ref: "#/components/schemas/FilterLevel"}
        rsEmail.spamHandling: {$ref: "#/components/schemas/SpamHandling"}
        rsEmail.hasFolderCleaner: {type: boolean, description: With toFolder}
        rsEmail.spamFolderAgeLimit: {type: integer, minimum: 0, description: "Days, with the cleaner. 0 is no limit."}
        rsEmail.spamFolderNumLimit: {type: integer, minimum: 0, description: "Messages, with the cleaner. 0 is no limit."}
        rsEmail.spamForwardingAddress: {type: string, description: Required with toAddress}
        exchange.forwardToDomainQuarantine: {$ref: "#/components/schemas/QuarantineMode"}
        exchange.quarantineOwner: {type: string, description: An address. An empty one changes nothing.}
        exchange.removeQuarantineOwner: {type: boolean}
        exchange.defaultQuarantineOwner: {type: string, description: An address. An empty one changes nothing.}
        exchange.removeDefaultQuarantineOwner: {type: boolean}
        overrideUserSettings: {type: boolean, description: Drops every mailbox's own settings now and leaves their lists}
    MailboxSettingsEdit:
      type: object
      description: The rsEmail fields are for the route rs, and the last three for ex. Those left out keep their values.
      required: [filterLevel]
      examples: [{filterLevel: "on"}]
      properties:
        filterLevel: {$ref: "#/components/schemas/FilterLevel"}
        rsEmail.spamHandling: {$ref: "#/components/schemas/SpamHandling"}
        rsEmail.hasFolderCleaner: {type: boolean, description: With toFolder}
        rsEmail.spamFolderAgeLimit: {type: integer, minimum: 0, description: "Days, with the cleaner. 0 is no limit."}
        rsEmail.spamFolderNumLimit: {type: integer, minimum: 0, description: "Messages, with the cleaner. 0 is no limit."}
        rsEmail.spamForwardingAddress: {type: string, description: Required with toAddress}
        sendToDomainQuarantine: {type: boolean, description: The filter level off makes it false}
        quarantineOwner: {type: string, description: An address. An empty one changes nothing.}
        removeQuarantineOwner: {type: boolean}
    ListEdit:
      type: object
      properties:
        removeList: {type: string, description: Removed first. What is not there is ignored., examples: [""]}
        addList: {type: string, examples: ["@%.spam.example,abc@spam.example"]}
    AddressList:
      type: object
      required: [addresses]
      properties:
        addresses: {type: array, items: {type: string}}
    AddressListXml:
      description: The root element is named after the list.
      anyOf:
        - {$ref: "#/components/schemas/SendersXml", xml: {name: blacklist, namespace: "urn:xml:blacklist"}}
        - {$ref: "#/components/schemas/SendersXml", xml: {name: blocklist, namespace: "urn:xml:blocklist"}}
        - {$ref: "#/components/schemas/SendersXml", xml: {name: safelist, namespace: "urn:xml:safelist"}}
        - {$ref: "#/components/schemas/IpsXml", xml: {name: ipBlacklist, namespace: "urn:xml:ipBlacklist"}}
        - {$ref: "#/components/schemas/IpsXml", xml: {name: ipBlocklist, namespace: "urn:xml:ipBlocklist"}}
        - {$ref: "#/components/schemas/IpsXml", xml: {name: ipSafelist, namespace: "urn:xml:ipSafelist"}}
    SendersXml:
      type: object
      required: [addresses]
      properties:
        addresses: {type: array, xml: {wrapped: true}, items: {type: string, xml: {name: address}}}
    IpsXml:
      type: object
      required: [addresses]
      properties:
        addresses: {type: array, xml: {wrapped: true}, items: {type: string, xml: {name: ip}}}
    CustomerItem:
      type: object
      required: [name, accountNumber]
      properties:
        name: {type: string}
        accountNumber: {type: string, description: The account's id}
    Customer: {$ref: "#/components/schemas/CustomerItem", xml: {name: customer, namespace: "urn:xml:customer"}}
    CustomerList:
      type: object
      xml: {name: customerList, namespace: "urn:xml:customerList"}
      required: [offset, size, total, customers]
      properties:
        offset: {type: integer}
        size: {type: integer, description: The page size that was asked for}
        total: {type: integer}
        customers: {type: array, xml: {wrapped: true}, items: {$ref: "#/components/schemas/CustomerItem", xml: {name: customer}}}
    DomainItem:
      type: object
      required: [name, accountNumber, serviceType]
      properties:
        name: {type: string}
        accountNumber: {type: string}
        serviceType: {type: string, enum: [rsemail]}
    Domain: {$ref: "#/components/schemas/DomainItem", xml: {name: domain, namespace: "urn:xml:domain"}}
    DomainList:
      type: object
      xml: {name: domainList, namespace: "urn:xml:domainList"}
      required: [offset, size, total, domains]
      properties:
        offset: {type: integer}
        size: {type: integer, description: The page size that was asked for}
        total: {type: integer}
        domains: {type: array, xml: {wrapped: true}, items: {$ref: "#/components/schemas/DomainItem", xml: {name: domain}}}
    MailboxItem:
      type: object
      required: [name, displayName]
      properties:
        name: {type: string, description: The local part}
        displayName: {type: string}
        enabled: {type: boolean, description: "Always true, and not in a list"}
    Mailbox:
      anyOf:
        - {$ref: "#/components/schemas/MailboxItem", xml: {name: rsMailbox, namespace: "urn:xml:rsMailbox"}}
        - {$ref: "#/components/schemas/MailboxItem", xml: {name: mailbox, namespace: "urn:xml:mailbox"}}
    MailboxList:
      anyOf:
        - {$ref: "#/components/schemas/RsMailboxList"}
        - {$ref: "#/components/schemas/ExMailboxList"}
    RsMailboxList:
      type: object
      xml: {name: rsMailboxList, namespace: "urn:xml:rsMailboxList"}
      required: [offset, size, total, rsMailboxes]
      properties:
        offset: {type: integer}
        size: {type: integer, description: The page size that was asked for}
        total: {type: integer}
        rsMailboxes: {type: array, xml: {wrapped: true}, items: {$ref: "#/components/schemas/MailboxItem", xml: {name: rsMailbox}}}
    ExMailboxList:
      type: object
      xml: {name: mailboxList, namespace: "urn:xml:mailboxList"}
      required: [offset, size, total, mailboxes]
      properties:
        offset: {type: integer}
        size: {type: integer, description: The page size that was asked for}
        total: {type: integer}
        mailboxes: {type: array, xml: {wrapped: true}, items: {$ref: "#/components/schemas/MailboxItem", xml: {name: mailbox}}}
    AliasXml:
      type: object
      xml: {name: alias, namespace: "urn:xml:alias"}
      required: [name, emailAddressList]
      properties:
        name: {type: string}
        emailAddressList: {type: array, xml: {wrapped: true}, items: {type: string, xml: {name: emailAddress}}}
    Alias:
      type: object
      required: [name, emailAddressList]
      properties:
        name: {type: string}
        emailAddressList: {$ref: "#/components/schemas/AliasMembers"}
    AliasMembers:
      type: object
      required: [emailAddress]
      properties:
        emailAddress: {type: array, items: {type: string}}
    AliasItem:
      type: object
      required: [name, numberOfMembers, singleMemberName]
      properties:
        name: {type: string}
        numberOfMembers: {type: integer, description: Always 1}
        singleMemberName: {type: string, description: "The full address of the target"}
    AliasList:
      type: object
      xml: {name: aliasList, namespace: "urn:xml:aliasList"}
      required: [offset, size, total, aliases]
      properties:
        offset: {type: integer}
        size: {type: integer, description: The page size that was asked for}
        total: {type: integer}
        aliases: {type: array, xml: {wrapped: true}, items: {$ref: "#/components/schemas/AliasItem", xml: {name: alias}}}
    Fault:
      type: object
      required: [message, details, code]
      properties:
        message: {type: string}
        details: {type: string, description: More about the cause and the fix}
        code: {type: integer, description: The HTTP status, xml: {attribute: true}}
    BadRequestFault:
      type: object
      required: [badRequestFault]
      properties:
        badRequestFault: {$ref: "#/components/schemas/Fault"}
    BadRequestFaultXml: {$ref: "#/components/schemas/Fault", xml: {name: badRequestFault}}
    UnauthorizedFault:
      type: object
      required: [unauthorizedFault]
      properties:
        unauthorizedFault: {$ref: "#/components/schemas/Fault"}
    UnauthorizedFaultXml: {$ref: "#/components/schemas/Fault", xml: {name: unauthorizedFault}}
    ItemNotFoundFault:
      type: object
      required: [itemNotFoundFault]
      properties:
        itemNotFoundFault: {$ref: "#/components/schemas/Fault"}
    ItemNotFoundFaultXml: {$ref: "#/components/schemas/Fault", xml: {name: itemNotFoundFault}}
    AppsFault:
      type: object
      required: [appsFault]
      properties:
        appsFault: {$ref: "#/components/schemas/Fault"}
    AppsFaultXml: {$ref: "#/components/schemas/Fault", xml: {name: appsFault}}
