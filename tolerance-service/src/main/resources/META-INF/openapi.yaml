# Mailprotector's wire formats. MailprotectorOpenApi assigns them to the routes.
openapi: 3.1.0
components:
  securitySchemes:
    mailprotector:
      type: http
      scheme: basic
      description: The whole key, ID.SECRET, as the user name, with any password
  headers:
    X-Sluice-Change:
      description: The id of the change, if the request changed policy or whom it applies to
      schema: {type: string}
    Retry-After:
      description: Seconds to wait, if trying again can help
      schema: {type: integer}
    WWW-Authenticate:
      required: true
      schema: {type: string}
    Location:
      description: The new entity's path
      required: true
      schema: {type: string}
  parameters:
    offset: {name: offset, in: query, description: How many to skip, schema: {type: integer, minimum: 0, default: 0}}
    limit: {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 1000000, default: 50}}
    all: {name: all, in: query, description: List all and ignore offset and limit, schema: {type: boolean}}
    filter_field:
      {name: filter_field, in: query, description: The field that filter_value applies to, schema: {type: string}}
    filter_value:
      {name: filter_value, in: query, description: "The field's whole value in any case, or with no field part of a name", schema: {type: string}}
    search: {name: search, in: query, description: Part of a name, schema: {type: string}}
    sort_column: {name: sort_column, in: query, description: A field, schema: {type: string, default: id}}
    sort_dir: {name: sort_dir, in: query, schema: {type: string, enum: [asc, desc], default: asc}}
    rule_type: {name: rule_type, in: query, schema: {type: string, enum: [allow, block]}}
  requestBodies:
    Rules:
      required: true
      content:
        application/xml: {schema: {$ref: "#/components/schemas/Rules"}}
    SpamToleranceFields:
      description: At least one field. Those left out keep the values in force.
      required: true
      content:
        application/xml: {schema: {$ref: "#/components/schemas/SpamToleranceFields"}}
        application/x-www-form-urlencoded: {schema: {$ref: "#/components/schemas/SpamToleranceFields"}}
        application/json: {schema: {$ref: "#/components/schemas/SpamToleranceFields"}}
    AccountFields:
      description: A new account needs a name.
      required: true
      content:
        application/xml: {schema: {$ref: "#/components/schemas/AccountFields"}}
        application/x-www-form-urlencoded: {schema: {$ref: "#/components/schemas/AccountFields"}}
        application/json: {schema: {$ref: "#/components/schemas/AccountFields"}}
    DomainFields:
      description: A new domain needs a name.
      required: true
      content:
        application/xml: {schema: {$ref: "#/components/schemas/DomainFields"}}
        application/x-www-form-urlencoded: {schema: {$ref: "#/components/schemas/DomainFields"}}
        application/json: {schema: {$ref: "#/components/schemas/DomainFields"}}
    DomainMove:
      description: Where the domain goes
      required: true
      content:
        application/xml: {schema: {$ref: "#/components/schemas/DomainMove"}}
        application/x-www-form-urlencoded: {schema: {$ref: "#/components/schemas/DomainMove"}}
        application/json: {schema: {$ref: "#/components/schemas/DomainMove"}}
    UserGroupFields:
      description: The group's name
      required: true
      content:
        application/xml: {schema: {$ref: "#/components/schemas/UserGroupFields"}}
        application/x-www-form-urlencoded: {schema: {$ref: "#/components/schemas/UserGroupFields"}}
        application/json: {schema: {$ref: "#/components/schemas/UserGroupFields"}}
    UserFields:
      description: A new user needs a name.
      required: true
      content:
        application/xml: {schema: {$ref: "#/components/schemas/UserFields"}}
        application/x-www-form-urlencoded: {schema: {$ref: "#/components/schemas/UserFields"}}
        application/json: {schema: {$ref: "#/components/schemas/UserFields"}}
    UserMove:
      description: Where the user goes
      required: true
      content:
        application/xml: {schema: {$ref: "#/components/schemas/UserMove"}}
        application/x-www-form-urlencoded: {schema: {$ref: "#/components/schemas/UserMove"}}
        application/json: {schema: {$ref: "#/components/schemas/UserMove"}}
  responses:
    Rules:
      description: All of the entity's own rules, in the order added
      content:
        application/xml: {schema: {$ref: "#/components/schemas/Rules"}}
    Done:
      description: Done. There is no body.
      headers:
        X-Sluice-Change: {$ref: "#/components/headers/X-Sluice-Change"}
    SpamTolerance:
      description: The tolerance in force. A request that sets it is answered with no body.
      headers:
        X-Sluice-Change: {$ref: "#/components/headers/X-Sluice-Change"}
      content:
        application/xml: {schema: {$ref: "#/components/schemas/SpamTolerance"}}
    Account:
      description: The account
      headers:
        X-Sluice-Change: {$ref: "#/components/headers/X-Sluice-Change"}
      content:
        application/xml: {schema: {$ref: "#/components/schemas/Account"}}
    AccountAdded:
      description: The new account
      headers:
        Location: {$ref: "#/components/headers/Location"}
        X-Sluice-Change: {$ref: "#/components/headers/X-Sluice-Change"}
      content:
        application/xml: {schema: {$ref: "#/components/schemas/Account"}}
    AccountList:
      description: A page of accounts
      content:
        application/xml: {schema: {$ref: "#/components/schemas/AccountList"}}
    Domain:
      description: The domain
      headers:
        X-Sluice-Change: {$ref: "#/components/headers/X-Sluice-Change"}
      content:
        application/xml: {schema: {$ref: "#/components/schemas/Domain"}}
    DomainAdded:
      description: The new domain
      headers:
        Location: {$ref: "#/components/headers/Location"}
        X-Sluice-Change: {$ref: "#/components/headers/X-Sluice-Change"}
      content:
        application/xml: {schema: {$ref: "#/components/schemas/Domain"}}
    DomainList:
      description: A page of domains
      content:
        application/xml: {schema: {$ref: "#/components/schemas/DomainList"}}
    UserGroup:
      description: The group
      headers:
        X-Sluice-Change: {$ref: "#/components/headers/X-Sluice-Change"}
      content:
        application/xml: {schema: {$ref: "#/components/schemas/UserGroup"}}
    UserGroupAdded:
      description: The new group
      headers:
        Location: {$ref: "#/components/headers/Location"}
        X-Sluice-Change: {$ref: "#/components/headers/X-Sluice-Change"}
      content:
        application/xml: {schema: {$ref: "#/components/schemas/UserGroup"}}
    UserGroupList:
      description: A page of groups
      content:
        application/xml: {schema: {$ref: "#/components/schemas/UserGroupList"}}
    User:
      description: The user
      headers:
        X-Sluice-Change: {$ref: "#/components/headers/X-Sluice-Change"}
      content:
        application/xml: {schema: {$ref: "#/components/schemas/User"}}
    UserAdded:
      description: The new user
      headers:
        Location: {$ref: "#/components/headers/Location"}
        X-Sluice-Change: {$ref: "#/components/headers/X-Sluice-Change"}
      content:
        application/xml: {schema: {$ref: "#/components/schemas/User"}}
    UserList:
      description: A page of users
      content:
        application/xml: {schema: {$ref: "#/components/schemas/UserList"}}
    Mailprotector400:
      description: The body does not parse, or has a DTD
      content:
        application/xml: {schema: {$ref: "#/components/schemas/Errors"}}
    Mailprotector401:
      description: There is no valid key
      headers:
        WWW-Authenticate: {$ref: "#/components/headers/WWW-Authenticate"}
      content:
        application/xml: {schema: {$ref: "#/components/schemas/Errors"}}
    Mailprotector403:
      description: Outside the key's scope or role, or a write that a browser marks as cross-site
      content:
        application/xml: {schema: {$ref: "#/components/schemas/Errors"}}
    Mailprotector404:
      description: There is no such id
      content:
        application/xml: {schema: {$ref: "#/components/schemas/Errors"}}
    Mailprotector408:
      description: The body did not arrive in time
      content:
        application/xml: {schema: {$ref: "#/components/schemas/Errors"}}
    Mailprotector413:
      description: The body is over the limit
      content:
        application/xml: {schema: {$ref: "#/components/schemas/Errors"}}
    Mailprotector422:
      description: A value is invalid or a name is in use. The message names the field.
      content:
        application/xml: {schema: {$ref: "#/components/schemas/Errors"}}
    Mailprotector429:
      description: The key is over its rate limit
      headers:
        Retry-After: {$ref: "#/components/headers/Retry-After"}
      content:
        application/xml: {schema: {$ref: "#/components/schemas/Errors"}}
    Mailprotector500:
      description: The service failed
      content:
        application/xml: {schema: {$ref: "#/components/schemas/Errors"}}
    Mailprotector503:
      description: The database is not available
      headers:
        Retry-After: {$ref: "#/components/headers/Retry-After"}
      content:
        application/xml: {schema: {$ref: "#/components/schemas/Errors"}}
  # In a directory entity, a number has the attribute type="integer", a time type="datetime", and a null nil="true".
  schemas:
    Rules:
      type: array
      xml: {name: rules, wrapped: true}
      items: {$ref: "#/components/schemas/Rule"}
    Rule:
      type: object
      xml: {name: rule}
      required: [address, type]
      properties:
        address: {type: string, description: "An address, a bare domain, or any other pattern", examples: [spam.example]}
        type: {type: string, enum: [allow, block], examples: [block]}
    SpamTolerance:
      type: object
      description: A score of 50 is one scanner point.
      xml: {name: spam_tolerance}
      required:
        - entity_type
        - entity_id
        - possible_spam_min_score
        - possible_spam_max_score
        - possible_spam_text_location
        - possible_spam_text
      properties:
        entity_type:
          type: string
          description: What holds the tolerance, which is an entity above this one if it is inherited
          enum: [User, UserGroup, Domain, Account, Provider]
        entity_id: {type: integer, format: int64}
        possible_spam_min_score: {type: integer, minimum: 0, maximum: 1000}
        possible_spam_max_score: {type: integer, minimum: 0, maximum: 1000}
        possible_spam_text_location: {type: string, enum: [subject, header]}
        possible_spam_text: {type: string}
    SpamToleranceFields:
      type: object
      xml: {name: spam_tolerance}
      properties:
        possible_spam_min_score:
          type: integer
          description: Where possible spam starts; 50 is one scanner point. 1000 makes all mail clean.
          minimum: 0
          maximum: 1000
          examples: [200]
        possible_spam_max_score:
          type: integer
          description: Where spam starts. It cannot be below the min score.
          minimum: 0
          maximum: 1000
          examples: [350]
        possible_spam_text_location: {type: string, description: Where possible spam is marked, enum: [subject, header]}
        possible_spam_text: {type: string, description: "The mark, on one line", examples: ["[Possible spam]"]}
    Account:
      type: object
      xml: {name: account}
      required: [id, name, account_status, created_at]
      properties:
        id: {type: integer, format: int64, description: Also the customer number in Rackspace's API}
        name: {type: string}
        account_status: {type: string}
        created_at: {type: string, format: date-time}
    AccountFields:
      type: object
      xml: {name: account}
      properties:
        id: {type: integer, format: int64, description: "For a new account, to keep a customer number", examples: [4711]}
        name: {type: string, examples: [Example Inc.]}
        account_status: {type: string, description: Free text with no effect on mail, examples: [active]}
    AccountList:
      type: array
      xml: {name: accounts, wrapped: true}
      items: {$ref: "#/components/schemas/Account"}
    Domain:
      type: object
      xml: {name: domain}
      required: [id, account_id, name, parent_id, created_at, updated_at]
      properties:
        id: {type: integer, format: int64}
        account_id: {type: integer, format: int64}
        name: {type: string, description: In A-labels}
        parent_id: {type: [integer, "null"], format: int64, description: 'An alias''s target; otherwise nil="true"'}
        created_at: {type: string, format: date-time}
        updated_at: {type: string, format: date-time}
    DomainFields:
      type: object
      xml: {name: domain}
      examples: [{name: example.org}]
      properties:
        name: {type: string, description: It cannot be changed later}
        account_id: {type: integer, format: int64, description: "For POST /domains.xml. By default the parent's, or else the key's."}
        parent_id: {type: integer, format: int64, description: The domain that this one is an alias of}
    DomainMove:
      type: object
      xml: {name: domain}
      required: [account_id]
      properties:
        account_id: {type: integer, format: int64, examples: [2]}
    DomainList:
      type: array
      xml: {name: domains, wrapped: true}
      items: {$ref: "#/components/schemas/Domain"}
    UserGroup:
      type: object
      xml: {name: user_group}
      required: [id, domain_id, name]
      properties:
        id: {type: integer, format: int64}
        domain_id: {type: integer, format: int64}
        name: {type: string}
    UserGroupFields:
      type: object
      xml: {name: user_group}
      properties:
        name: {type: string, examples: [Sales]}
    UserGroupList:
      type: array
      xml: {name: user-groups, wrapped: true}
      items: {$ref: "#/components/schemas/UserGroup"}
    User:
      type: object
      description: A mailbox, or an alias of one. A field with no value has the attribute nil="true".
      xml: {name: user}
      required:
        [id, name, user_type, parent_id, domain_id, user_group_id, first_name, last_name, mailbox_type, created_at]
      properties:
        id: {type: integer, format: int64}
        name: {type: string, description: The address's local part}
        user_type: {type: string, enum: [user, alias, mailing_list]}
        parent_id: {type: [integer, "null"], format: int64, description: An alias's target}
        domain_id: {type: integer, format: int64}
        user_group_id: {type: [integer, "null"], format: int64}
        first_name: {type: [string, "null"]}
        last_name: {type: [string, "null"]}
        mailbox_type: {type: string, enum: [standard, exchange]}
        created_at: {type: string, format: date-time}
    UserFields:
      type: object
      xml: {name: user}
      examples: [{name: eve, first_name: Eve}]
      properties:
        name: {type: string, description: The address's local part. It cannot be changed later.}
        user_type: {type: string, enum: [user, alias, mailing_list]}
        parent_id: {type: integer, format: int64, description: The user that this one is an alias of}
        user_group_id: {type: integer, format: int64, description: An empty value means no group}
        first_name: {type: string}
        last_name: {type: string}
        mailbox_type: {type: string, enum: [standard, exchange]}
        password: {type: string, format: password, description: For TorneAPI's verifyAccount. It is never shown.}
    UserMove:
      type: object
      xml: {name: user}
      required: [user_group_id]
      properties:
        user_group_id: {type: integer, format: int64, description: An empty value means no group, examples: [2]}
    UserList:
      type: array
      xml: {name: users, wrapped: true}
      items: {$ref: "#/components/schemas/User"}
    Errors:
      type: object
      xml: {name: errors}
      required: [error]
      properties:
        error: {type: string, description: The cause and the fix}
