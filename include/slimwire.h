/*
 * slimwire: FitNesse's Slim protocol, and Swank, SkillBridge and Prococol.
 * Generated from ffi/src by `cargo xtask listings`. MIT OR Apache-2.0.
 *
 * These rules hold for every function.
 *
 * Results    0 is success. SLIMWIRE_NEED_MORE and SLIMWIRE_END are not failures. Outputs are written
 *            only on success, but for a slimwire_error, which is optional and written on failure.
 * Pointers   One that is null or misaligned gets an error code. Any other must be valid for its
 *            size, and what is written to must not overlap any other argument.
 * Text       A pointer and a size, in UTF-8, with no terminator. Null with size 0 is empty.
 * Objects    You own their memory, and may move them. Call _init or _open before anything else.
 *            Their members are private.
 * Storage    You own each buffer given to _init, and leave it alone while its object is in use.
 *            Nothing is allocated, unless a hosted build is given NULL and SLIMWIRE_GROW. Only then
 *            must _free be called, before the object goes or is initialised again.
 * Borrowing  Text and lists that you get point into the input that you gave, and last as long as
 *            it does. What a framer, writer, engine or client gives lasts until its next call.
 * Threads    There is no global state. One object serves one thread at a time. slimwire_serve is
 *            the exception: on port 1 it takes over the process's standard streams.
 */

#ifndef SLIMWIRE_H
#define SLIMWIRE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* This header's version. */
#define SLIMWIRE_VERSION_MAJOR 0
#define SLIMWIRE_VERSION_MINOR 1
#define SLIMWIRE_VERSION_PATCH 1

/** As the size of a null buffer: let the library allocate and grow it. Hosted builds only. */
#define SLIMWIRE_GROW SIZE_MAX

/** An initialiser of slimwire_text from a string literal. */
#define SLIMWIRE_LITERAL(text) { "" text, sizeof(text) - 1 }

/* The entries of a table of fixtures. Those that follow a class belong to it. */

/** A class, by its full name. Each object is one `type`, which starts as zeros. */
#define SLIMWIRE_CLASS(name, type) { SLIMWIRE_ENTRY_CLASS, SLIMWIRE_LITERAL(name), sizeof(type), NULL }
/** A constructor with `count` arguments. A class that lists none is made with no arguments. */
#define SLIMWIRE_CONSTRUCTOR(count, function) { SLIMWIRE_ENTRY_CONSTRUCTOR, { NULL, 0 }, count, function }
/** A method with `count` arguments. The one named toString says how the page shows an object. */
#define SLIMWIRE_METHOD(name, count, function) { SLIMWIRE_ENTRY_METHOD, SLIMWIRE_LITERAL(name), count, function }
/** A static method or a factory, which a page calls as Class.name. Its object is null. */
#define SLIMWIRE_FUNCTION(name, count, function) { SLIMWIRE_ENTRY_FUNCTION, SLIMWIRE_LITERAL(name), count, function }
/** What runs once nothing refers to an object, unless its constructor failed. */
#define SLIMWIRE_DESTRUCTOR(function) { SLIMWIRE_ENTRY_DESTRUCTOR, { NULL, 0 }, 0, function }
/** The `member` of `type` that gets the calls which the class lacks. It has the class `name`. */
#define SLIMWIRE_SYSTEM_UNDER_TEST(name, type, member) \
    { SLIMWIRE_ENTRY_SYSTEM_UNDER_TEST, SLIMWIRE_LITERAL(name), offsetof(type, member), NULL }
/** The last entry. */
#define SLIMWIRE_END_OF_TABLE { SLIMWIRE_ENTRY_END, { NULL, 0 }, 0, NULL }
/** As a `count`: any number of arguments. */
#define SLIMWIRE_ANY_COUNT SIZE_MAX

/**
 * The `count` of a token that is not a list.
 */
#define SLIMWIRE_TOKEN_TEXT 4294967295

/**
 * Marks an entry of a shape as a list.
 */
#define SLIMWIRE_SHAPE_LIST 2147483648

/**
 * One call of a fixture: its arguments, and where its result goes. It lasts for the call.
 *
 * A helper that fails makes that the call's exception, and later results are then ignored.
 */
typedef struct slimwire_call slimwire_call;

/**
 * Where a host leaves the outcome of one request. It starts as void.
 */
typedef struct slimwire_slot slimwire_slot;

/**
 * Borrowed bytes. Print them with `printf("%.*s", (int)text.size, text.data)`.
 */
typedef struct slimwire_text {
    /**
     * The first byte.
     */
    const char *data;
    /**
     * The number of bytes.
     */
    size_t size;
} slimwire_text;

/**
 * What a function answers: `SLIMWIRE_OK` or another of the codes, whose numbers never change.
 */
typedef int32_t slimwire_result;

/**
 * A cursor over the items of a list, or the arguments of a request. A copy goes on by itself.
 */
typedef struct slimwire_list {
    /**
     * Private.
     */
    uint64_t opaque[8];
} slimwire_list;

/**
 * What the engine needs: one of the `SLIMWIRE_REQUEST_` constants.
 */
typedef uint32_t slimwire_request_kind;

/**
 * What the engine needs of its host.
 */
typedef struct slimwire_request {
    /**
     * The arguments, with symbols replaced.
     */
    struct slimwire_list args;
    /**
     * The class or method.
     */
    struct slimwire_text name;
    /**
     * The handle that the host gave the object: a pointer, an index or anything else.
     */
    size_t object;
    /**
     * What is needed.
     */
    slimwire_request_kind kind;
} slimwire_request;

/**
 * What a type is: one of the `SLIMWIRE_TYPE_` constants.
 */
typedef uint32_t slimwire_type_kind;

/**
 * What a member does: one of the `SLIMWIRE_ROLE_` constants.
 */
typedef uint32_t slimwire_role;

/**
 * One member of a class.
 */
typedef struct slimwire_member {
    /**
     * Its name in the host's language.
     */
    struct slimwire_text name;
    /**
     * The types of its first parameters. Any further one counts as text.
     */
    const slimwire_type_kind *parameters;
    /**
     * The number of those types.
     */
    size_t parameter_count;
    /**
     * The fewest arguments that it takes.
     */
    size_t fewest;
    /**
     * The most, or `SLIMWIRE_ANY_COUNT`.
     */
    size_t most;
    /**
     * What it does.
     */
    slimwire_role role;
    /**
     * Whether it needs no instance.
     */
    bool is_static;
} slimwire_member;

/**
 * How a language names its members: one of the `SLIMWIRE_NAMING_` constants.
 */
typedef uint32_t slimwire_naming;

/**
 * The details of a failure.
 */
typedef struct slimwire_error {
    /**
     * Where, in bytes: from the start of the stream for a framer or client, else of the input
     * given.
     */
    uint64_t offset;
    /**
     * The limit or the needed size that the code speaks of, else 0.
     */
    size_t amount;
    /**
     * What the function returned.
     */
    slimwire_result code;
} slimwire_error;

/**
 * What an item is: one of the `SLIMWIRE_ITEM_` constants.
 */
typedef uint32_t slimwire_item_kind;

/**
 * One item of a list.
 */
typedef struct slimwire_item {
    /**
     * Private. `slimwire_item_list` opens a list.
     */
    struct slimwire_list source;
    /**
     * Its text. A list has its wire form here, or among a request's arguments nothing.
     */
    struct slimwire_text text;
    /**
     * An object's handle, lent for this request.
     */
    size_t object;
    /**
     * What it is.
     */
    slimwire_item_kind kind;
} slimwire_item;

/**
 * The type of a parameter.
 */
typedef struct slimwire_type {
    /**
     * What it is.
     */
    slimwire_type_kind kind;
    /**
     * The width of a number or a character.
     */
    uint8_t bits;
    /**
     * Whether it has a value for null.
     */
    bool is_optional;
    /**
     * What a refusal calls a class. For an enum, its members, with a comma and a space between them.
     */
    struct slimwire_text name;
} slimwire_type;

/**
 * A cursor over the rows of a hash.
 */
typedef struct slimwire_hash {
    /**
     * Private.
     */
    uint64_t opaque[6];
} slimwire_hash;

/**
 * A day of the Gregorian calendar.
 */
typedef struct slimwire_date {
    /**
     * From 1 to 9999.
     */
    uint16_t year;
    /**
     * From 1.
     */
    uint8_t month;
    /**
     * From 1.
     */
    uint8_t day;
} slimwire_date;

/**
 * A converted argument. Its type says which member holds it.
 */
typedef struct slimwire_value {
    /**
     * The items of a list.
     */
    struct slimwire_list items;
    /**
     * The rows of a hash.
     */
    struct slimwire_hash rows;
    /**
     * A whole number, a truth value, a character or an index.
     */
    int64_t integer;
    /**
     * A floating-point number.
     */
    double number;
    /**
     * A day.
     */
    struct slimwire_date date;
    /**
     * Whether an optional parameter gets null. No other member is set then.
     */
    bool is_null;
} slimwire_value;

/**
 * What a part of a result is: one of the `SLIMWIRE_NODE_` constants.
 */
typedef uint32_t slimwire_node_kind;

/**
 * One part of a result. A list or a map comes before its own parts.
 */
typedef struct slimwire_node {
    /**
     * What it is.
     */
    slimwire_node_kind kind;
    /**
     * A count, or an object's identity.
     */
    size_t number;
    /**
     * Text, or an object's class.
     */
    struct slimwire_text text;
} slimwire_node;

/**
 * What came of a request: one of the `SLIMWIRE_OUTCOME_` constants.
 */
typedef uint32_t slimwire_outcome_kind;

/**
 * How an exception stops or skips the test: one of the `SLIMWIRE_CONTROL_` constants. All but none end the
 * batch.
 */
typedef uint32_t slimwire_control;

/**
 * What came of a request. Set to zero what its kind does not use.
 */
typedef struct slimwire_outcome {
    /**
     * The result, message or name.
     */
    struct slimwire_text text;
    /**
     * An exception's stack trace or the like.
     */
    struct slimwire_text detail;
    /**
     * An object's handle.
     */
    size_t object;
    /**
     * What it is.
     */
    slimwire_outcome_kind kind;
    /**
     * How an exception stops or skips the test.
     */
    slimwire_control control;
    /**
     * The time limit that was passed.
     */
    uint32_t seconds;
} slimwire_outcome;

/**
 * Awaits the greeting, builds batches and reads their replies.
 */
typedef struct slimwire_client {
    /**
     * Private.
     */
    uint64_t opaque[64];
} slimwire_client;

/**
 * What a server sent: one of the `SLIMWIRE_CLIENT_EVENT_` constants.
 */
typedef uint32_t slimwire_client_event_kind;

/**
 * What a server sent.
 */
typedef struct slimwire_client_event {
    /**
     * The replies, for `slimwire_reply_find` or `slimwire_reply_parse`.
     */
    struct slimwire_list replies;
    /**
     * The line.
     */
    struct slimwire_text noise;
    /**
     * What it is.
     */
    slimwire_client_event_kind kind;
    /**
     * The greeting's version, before the point.
     */
    uint8_t major;
    /**
     * The greeting's version, after the point.
     */
    uint8_t minor;
} slimwire_client_event;

/**
 * What an instruction asks for: one of the `SLIMWIRE_OPERATION_` constants.
 */
typedef uint32_t slimwire_operation;

/**
 * An instruction without its arguments. What its operation does not use is empty.
 */
typedef struct slimwire_instruction {
    /**
     * What its reply will carry.
     */
    struct slimwire_text id;
    /**
     * The symbol to assign.
     */
    struct slimwire_text symbol;
    /**
     * The instance to make or call.
     */
    struct slimwire_text instance;
    /**
     * The path, class or method.
     */
    struct slimwire_text name;
    /**
     * What it asks for.
     */
    slimwire_operation operation;
} slimwire_instruction;

/**
 * What came of an instruction: one of the `SLIMWIRE_ANSWER_` constants.
 */
typedef uint32_t slimwire_answer;

/**
 * One reply of a batch.
 */
typedef struct slimwire_reply {
    /**
     * The value. For an exception, all after its tags.
     */
    struct slimwire_item value;
    /**
     * The id of its instruction.
     */
    struct slimwire_text id;
    /**
     * An exception's text in `message:<<...>>`.
     */
    struct slimwire_text message;
    /**
     * What came of it.
     */
    slimwire_answer answer;
    /**
     * How an exception stops or skips the test.
     */
    slimwire_control control;
} slimwire_reply;

/**
 * A key and its value.
 */
typedef struct slimwire_pair {
    /**
     * The key.
     */
    struct slimwire_text key;
    /**
     * The value.
     */
    struct slimwire_text value;
} slimwire_pair;

/**
 * What the lengths inside a Slim message count: one of the `SLIMWIRE_DIALECT_` constants.
 */
typedef uint32_t slimwire_dialect;

/**
 * A likely cause: one of the `SLIMWIRE_CAUSE_` constants, or one that a later version adds.
 */
typedef uint32_t slimwire_cause;

/**
 * What a diagnosis found.
 */
typedef struct slimwire_diagnosis {
    /**
     * The likely cause.
     */
    slimwire_cause cause;
    /**
     * The dialect that the cause speaks of, else the one that was given.
     */
    slimwire_dialect dialect;
} slimwire_diagnosis;

/**
 * The state of one conversation: imports, instances, symbols, libraries and actors.
 */
typedef struct slimwire_engine {
    /**
     * Private.
     */
    uint64_t opaque[128];
} slimwire_engine;

/**
 * The further requests that a host answers: a sum of `SLIMWIRE_OFFER_` constants.
 */
typedef uint32_t slimwire_offers;

/**
 * The server that a team's pages were written for: one of the `SLIMWIRE_HABITS_` constants.
 */
typedef uint32_t slimwire_habits;

/**
 * What a result is for: one of the `SLIMWIRE_PURPOSE_` constants. Take an unknown one as show.
 */
typedef uint32_t slimwire_purpose;

/**
 * What else there is to know of a request.
 */
typedef struct slimwire_scope {
    /**
     * For a static call, the class's full name.
     */
    struct slimwire_text class_name;
    /**
     * What its result is for.
     */
    slimwire_purpose purpose;
} slimwire_scope;

/**
 * Cuts a stream into frames, wherever its chunks are split.
 */
typedef struct slimwire_framer {
    /**
     * Private.
     */
    uint64_t opaque[32];
} slimwire_framer;

/**
 * How a stream is cut: one of the `SLIMWIRE_FRAMING_` constants.
 */
typedef uint32_t slimwire_framing;

/**
 * What a frame is: one of the `SLIMWIRE_FRAME_` constants.
 */
typedef uint32_t slimwire_frame_kind;

/**
 * One whole frame. Its payload has not been checked yet.
 */
typedef struct slimwire_frame {
    /**
     * Where the frame starts in the stream.
     */
    uint64_t start;
    /**
     * Where the payload starts in the stream.
     */
    uint64_t offset;
    /**
     * The bytes, without the length in front or the line end after.
     */
    struct slimwire_text payload;
    /**
     * What it is.
     */
    slimwire_frame_kind kind;
} slimwire_frame;

/**
 * A cursor over the pairs and problems of a message.
 */
typedef struct slimwire_prococol_reader {
    /**
     * Private.
     */
    uint64_t opaque[14];
} slimwire_prococol_reader;

/**
 * A pair, or a line that is out of place. Where a key comes twice, the last counts.
 */
typedef struct slimwire_prococol_event {
    /**
     * The pair; for a problem, the line as its value.
     */
    struct slimwire_pair field;
    /**
     * What is wrong, in words; empty for a pair.
     */
    struct slimwire_text problem;
} slimwire_prococol_event;

/**
 * One item on a tape. Tokens are in document order, and the first is the whole list.
 */
typedef struct slimwire_token {
    /**
     * Where its text starts in the payload.
     */
    uint32_t start;
    /**
     * Where its text ends.
     */
    uint32_t end;
    /**
     * The number of items of a list, or `SLIMWIRE_TOKEN_TEXT`.
     */
    uint32_t count;
    /**
     * The index of the first token after it and all that is nested in it.
     */
    uint32_t next;
} slimwire_token;

/**
 * Answers one request, which lasts for the call. It must return, not throw or jump.
 *
 * It runs on the thread of `slimwire_serve`, or with `-d` on the connection's own. After a
 * time-out it runs on another thread until the one that is stuck has returned, and nothing is
 * released meanwhile.
 */
typedef void (*slimwire_host)(void *context, struct slimwire_request *request, struct slimwire_slot *slot);

/**
 * What a frame or line holds: one of the `SLIMWIRE_SKILLBRIDGE_` constants.
 */
typedef uint32_t slimwire_skillbridge_kind;

/**
 * A request or an answer.
 */
typedef struct slimwire_skillbridge_message {
    /**
     * The code, value or error.
     */
    struct slimwire_text text;
    /**
     * What it is.
     */
    slimwire_skillbridge_kind kind;
} slimwire_skillbridge_message;

/**
 * A cursor over the tokens of a payload's first expression.
 */
typedef struct slimwire_swank_reader {
    /**
     * Private.
     */
    uint64_t opaque[12];
} slimwire_swank_reader;

/**
 * What a token is: one of the `SLIMWIRE_SWANK_` constants.
 */
typedef uint32_t slimwire_swank_kind;

/**
 * A piece of an s-expression.
 */
typedef struct slimwire_swank_token {
    /**
     * The value of an integer.
     */
    int64_t integer;
    /**
     * Its text.
     */
    struct slimwire_text text;
    /**
     * What it is.
     */
    slimwire_swank_kind kind;
} slimwire_swank_token;

/**
 * Writes frames of s-expressions. A frame that is refused leaves nothing behind.
 */
typedef struct slimwire_swank_writer {
    /**
     * Private.
     */
    uint64_t opaque[16];
} slimwire_swank_writer;

/**
 * Numbers calls, matches their returns, and follows the package and the debugger. Up to 64 calls
 * can wait at once. After each call and each feed, send what `slimwire_swank_client_outgoing` gives.
 */
typedef struct slimwire_swank_client {
    /**
     * Private.
     */
    uint64_t opaque[512];
} slimwire_swank_client;

/**
 * What a server sent: one of the `SLIMWIRE_SWANK_EVENT_` constants.
 */
typedef uint32_t slimwire_swank_event_kind;

/**
 * One thing that a server sent.
 */
typedef struct slimwire_swank_event {
    /**
     * That of the call that has ended, or 0.
     */
    int64_t id;
    /**
     * The level at which the debugger now waits, or 0.
     */
    int64_t debugger_level;
    /**
     * An s-expression, for `slimwire_swank_open`.
     */
    struct slimwire_text subject;
    /**
     * What it is.
     */
    slimwire_swank_event_kind kind;
} slimwire_swank_event;

/**
 * A table of fixtures, with room for its objects and for one result.
 */
typedef struct slimwire_table {
    /**
     * Private.
     */
    uint64_t opaque[16];
} slimwire_table;

/**
 * Waits for a byte from the line, and gives it. A negative number ends the serving.
 */
typedef int (*slimwire_read_byte)(void *context);

/**
 * Sends a byte.
 */
typedef void (*slimwire_write_byte)(void *context, uint8_t byte);

/**
 * Writes frames in one pass. The outermost list is a frame; lists in it are items.
 * When the buffer is full it goes on counting, and finishing says how much was needed.
 * After any write that was refused, finishing fails with its code until the writer is cleared.
 */
typedef struct slimwire_writer {
    /**
     * Private.
     */
    uint64_t opaque[16];
} slimwire_writer;

/**
 * What an entry is: one of the `SLIMWIRE_ENTRY_` constants.
 */
typedef uint32_t slimwire_entry_kind;

/**
 * A constructor, method or destructor. It must return, not throw or jump.
 */
typedef void (*slimwire_function)(struct slimwire_call *call, void *object);

/**
 * One line of a table of fixtures. Write it with the macros at the top of this header.
 */
typedef struct slimwire_entry {
    /**
     * What it is.
     */
    slimwire_entry_kind kind;
    /**
     * The class or method.
     */
    struct slimwire_text name;
    /**
     * A size, a number of arguments or an offset.
     */
    size_t number;
    /**
     * What is called.
     */
    slimwire_function function;
} slimwire_entry;

/**
 * An open list, to be handed back to the writer that opened it.
 */
typedef struct slimwire_mark {
    /**
     * Private.
     */
    uint64_t opaque[6];
} slimwire_mark;

/**
 * It is called.
 */
#define SLIMWIRE_ROLE_METHOD 0

/**
 * It makes an object. Its name does not count.
 */
#define SLIMWIRE_ROLE_CONSTRUCTOR 1

/**
 * It reads the property `name`.
 */
#define SLIMWIRE_ROLE_GETTER 2

/**
 * It assigns the property `name`, which a page calls as `setName`.
 */
#define SLIMWIRE_ROLE_SETTER 3

/**
 * As the page does.
 */
#define SLIMWIRE_NAMING_EXACT 0

/**
 * `set_cash` also answers to `setCash`.
 */
#define SLIMWIRE_NAMING_SNAKE_CASE 1

/**
 * As fitSharp matches: only letters and digits count, and `X` also answers to `getX` and `setX`.
 */
#define SLIMWIRE_NAMING_FIT_SHARP 2

/**
 * Any text. The value is what `slimwire_item_text` gives.
 */
#define SLIMWIRE_TYPE_TEXT 0

/**
 * True or false, as 1 or 0 in `integer`.
 */
#define SLIMWIRE_TYPE_BOOL 1

/**
 * A whole number of `bits` bits with a sign, in `integer`.
 */
#define SLIMWIRE_TYPE_INTEGER 2

/**
 * The same without a sign. Cast `integer` to `uint64_t`.
 */
#define SLIMWIRE_TYPE_UNSIGNED 3

/**
 * A number of 32 or 64 `bits`, in `number`.
 */
#define SLIMWIRE_TYPE_FLOAT 4

/**
 * A code point, in `integer`. With 8 `bits` it is ASCII, and with 16 one UTF-16 unit.
 */
#define SLIMWIRE_TYPE_CHAR 5

/**
 * A day, in `date`.
 */
#define SLIMWIRE_TYPE_DATE 6

/**
 * One of the members that `name` lists, in any letter case. Its index is in `integer`.
 */
#define SLIMWIRE_TYPE_ENUM 7

/**
 * The same, but spaces, `_` and `-` do not count either.
 */
#define SLIMWIRE_TYPE_LOOSE_ENUM 8

/**
 * A list whose items are no lists. Convert each of `items` in turn.
 */
#define SLIMWIRE_TYPE_LIST 9

/**
 * A list of lists. Convert each of `items` in turn.
 */
#define SLIMWIRE_TYPE_NESTED_LIST 10

/**
 * A hash table. Convert the cells of each of `rows` in turn.
 */
#define SLIMWIRE_TYPE_HASH 11

/**
 * The class `name`, which no text converts to. Refuse the item's object if it has another class.
 */
#define SLIMWIRE_TYPE_OBJECT 12

/**
 * The type `name`, which the team has given a converter. Hand that the item's text.
 */
#define SLIMWIRE_TYPE_CONVERTED 13

/**
 * The type `name`, for which the host has found a way from text by itself. Objects and undefined
 * symbols are refused, so pass a kept number or date as text.
 */
#define SLIMWIRE_TYPE_INFERRED 14

/**
 * `text`. For a number or a date, use a `slimwire_format_` function.
 */
#define SLIMWIRE_NODE_TEXT 0

/**
 * Null.
 */
#define SLIMWIRE_NODE_NULL 1

/**
 * A list. Its `number` items follow.
 */
#define SLIMWIRE_NODE_LIST 2

/**
 * A map, or the fields of a query's row. Its `number` keys follow, each with its value after it.
 */
#define SLIMWIRE_NODE_MAP 3

/**
 * An object with no text of its own. `text` is its class. It keeps its `number`, which no other
 * object of the run has.
 */
#define SLIMWIRE_NODE_OBJECT 4

/**
 * A line before the greeting.
 */
#define SLIMWIRE_CLIENT_EVENT_NOISE 0

/**
 * The server greeted with version 0.3 or later. Batches may be sent.
 */
#define SLIMWIRE_CLIENT_EVENT_READY 1

/**
 * The replies to the oldest batch that had none.
 */
#define SLIMWIRE_CLIENT_EVENT_REPLIES 2

/**
 * The message can be read.
 */
#define SLIMWIRE_CAUSE_NONE 0

/**
 * The message is whole if its inner lengths count in `dialect`.
 */
#define SLIMWIRE_CAUSE_DIALECT 1

/**
 * The frame's length counts in `dialect` instead of bytes.
 */
#define SLIMWIRE_CAUSE_FRAME_IN_CHARACTERS 2

/**
 * The frame declares one number of bytes, and its list has another.
 */
#define SLIMWIRE_CAUSE_FRAME_LENGTH 3

/**
 * The lengths fit if each CRLF was a LF.
 */
#define SLIMWIRE_CAUSE_LINE_ENDS_CONVERTED 4

/**
 * The frame declares more bytes than arrived.
 */
#define SLIMWIRE_CAUSE_CUT_OFF 5

/**
 * Other text stands where a frame should start.
 */
#define SLIMWIRE_CAUSE_STRAY_TEXT 6

/**
 * The peer opened with a TLS handshake.
 */
#define SLIMWIRE_CAUSE_TLS 7

/**
 * The peer speaks HTTP.
 */
#define SLIMWIRE_CAUSE_HTTP 8

/**
 * The text is in some encoding other than UTF-8.
 */
#define SLIMWIRE_CAUSE_INVALID_UTF8 9

/**
 * A length or count inside the message is wrong in every dialect.
 */
#define SLIMWIRE_CAUSE_WRONG_LENGTH 10

/**
 * What FitNesse sends: frames only.
 */
#define SLIMWIRE_FRAMING_SLIM_FROM_CLIENT 0

/**
 * What a Slim server sends: any lines, the greeting, then frames.
 */
#define SLIMWIRE_FRAMING_SLIM_FROM_SERVER 1

/**
 * Six hex digits and that many bytes.
 */
#define SLIMWIRE_FRAMING_SWANK 2

/**
 * Ten padded decimal digits and that many bytes.
 */
#define SLIMWIRE_FRAMING_SKILLBRIDGE 3

/**
 * The lines from `%MSG` to `%ENDMSG`; any line between messages is noise.
 */
#define SLIMWIRE_FRAMING_PROCOCOL 4

/**
 * Lines that end in LF or CRLF, as on SkillBridge's pipe.
 */
#define SLIMWIRE_FRAMING_LINES 5

/**
 * A message of the protocol.
 */
#define SLIMWIRE_FRAME_MESSAGE 0

/**
 * Slim's greeting; the payload is the version.
 */
#define SLIMWIRE_FRAME_GREETING 1

/**
 * A line that is not protocol.
 */
#define SLIMWIRE_FRAME_NOISE 2

/**
 * Adds the path `name`.
 */
#define SLIMWIRE_OPERATION_IMPORT 0

/**
 * Makes `instance` of the class `name`.
 */
#define SLIMWIRE_OPERATION_MAKE 1

/**
 * Calls the method `name` of `instance`.
 */
#define SLIMWIRE_OPERATION_CALL 2

/**
 * Calls, and keeps the result in `symbol`.
 */
#define SLIMWIRE_OPERATION_CALL_AND_ASSIGN 3

/**
 * Keeps its one argument in `symbol`.
 */
#define SLIMWIRE_OPERATION_ASSIGN 4

/**
 * An ordinary failure.
 */
#define SLIMWIRE_CONTROL_NONE 0

/**
 * Stops the test page.
 */
#define SLIMWIRE_CONTROL_STOP_TEST 1

/**
 * Stops the suite.
 */
#define SLIMWIRE_CONTROL_STOP_SUITE 2

/**
 * Ignores the rest of the script table.
 */
#define SLIMWIRE_CONTROL_IGNORE_SCRIPT_TEST 3

/**
 * Ignores the rest of the test page.
 */
#define SLIMWIRE_CONTROL_IGNORE_ALL_TESTS 4

/**
 * Text or a list.
 */
#define SLIMWIRE_ANSWER_VALUE 0

/**
 * The method returns nothing.
 */
#define SLIMWIRE_ANSWER_VOID 1

/**
 * It failed.
 */
#define SLIMWIRE_ANSWER_EXCEPTION 2

/**
 * Text.
 */
#define SLIMWIRE_ITEM_TEXT 0

/**
 * A list.
 */
#define SLIMWIRE_ITEM_LIST 1

/**
 * Among a request's arguments: a symbol that holds null.
 */
#define SLIMWIRE_ITEM_NULL 2

/**
 * Among a request's arguments: a symbol that holds an object.
 */
#define SLIMWIRE_ITEM_OBJECT 3

/**
 * Make an object of the class with exactly the full name `name`. Answer object, not found, no
 * constructor or a failure.
 */
#define SLIMWIRE_REQUEST_CONSTRUCT 0

/**
 * Call the method with exactly `name` and this many arguments. Answer its result, not found or a
 * failure.
 */
#define SLIMWIRE_REQUEST_INVOKE 1

/**
 * Answer the object's system under test, or null. Lend it, if it goes when the object does.
 */
#define SLIMWIRE_REQUEST_SYSTEM_UNDER_TEST 2

/**
 * Answer the object as the page shows it: text, or a list for a list that was kept.
 */
#define SLIMWIRE_REQUEST_DESCRIBE 3

/**
 * Nothing refers to the object any more. It takes no outcome.
 */
#define SLIMWIRE_REQUEST_RELEASE 4

/**
 * If offered: call the method `name` of the context's class, with no instance. Answer as for a
 * method. Not found names the class if it lacks the method, and has no text if there is no class.
 */
#define SLIMWIRE_REQUEST_INVOKE_STATIC 5

/**
 * If offered: answer the names of the object's methods as text, a line each.
 */
#define SLIMWIRE_REQUEST_LIST_METHODS 6

/**
 * If offered: evaluate the expression `name`. Answer text, null, an object or an exception.
 */
#define SLIMWIRE_REQUEST_EVALUATE 7

/**
 * If offered: an import table names `name`. Answer void, or an exception.
 */
#define SLIMWIRE_REQUEST_IMPORT 8

/**
 * Factories and calls such as `Class.method`.
 */
#define SLIMWIRE_OFFER_STATIC_CALLS 1

/**
 * The methods that exist, for the reply to one that is missing.
 */
#define SLIMWIRE_OFFER_METHOD_LISTS 2

/**
 * Expressions between backticks, which otherwise stay text.
 */
#define SLIMWIRE_OFFER_EXPRESSIONS 4

/**
 * What an import table names.
 */
#define SLIMWIRE_OFFER_IMPORTS 8

/**
 * FitNesse's own server.
 */
#define SLIMWIRE_HABITS_JAVA 0

/**
 * fitSharp, for .NET.
 */
#define SLIMWIRE_HABITS_FIT_SHARP 1

/**
 * CSlim, for C and C++.
 */
#define SLIMWIRE_HABITS_CSLIM 2

/**
 * The page shows it.
 */
#define SLIMWIRE_PURPOSE_SHOW 0

/**
 * A symbol or an instance keeps it. For a value that is more than its text, answer an object,
 * and give its text or list when asked to describe it.
 */
#define SLIMWIRE_PURPOSE_KEEP 1

/**
 * It is the rows of a query. A row may be what `slimwire_format_query_row` writes.
 */
#define SLIMWIRE_PURPOSE_ROWS 2

/**
 * The method returns nothing.
 */
#define SLIMWIRE_OUTCOME_VOID 0

/**
 * The result is `text`.
 */
#define SLIMWIRE_OUTCOME_TEXT 1

/**
 * The result is the list whose wire form is `text`.
 */
#define SLIMWIRE_OUTCOME_LIST 2

/**
 * The result is `object`. It will be released once, however often it is given while it is held.
 */
#define SLIMWIRE_OUTCOME_OBJECT 3

/**
 * The result is null.
 */
#define SLIMWIRE_OUTCOME_NULL 4

/**
 * No such class or method. For a method, `text` names the object's class.
 */
#define SLIMWIRE_OUTCOME_NOT_FOUND 5

/**
 * The class has no constructor for this many arguments.
 */
#define SLIMWIRE_OUTCOME_NO_CONSTRUCTOR 6

/**
 * Nothing converts an argument to the type that `text` names.
 */
#define SLIMWIRE_OUTCOME_NO_CONVERTER 7

/**
 * The fixture failed, and stops or skips the test by `control`. The page shows the message `text`, or if
 * there is none lets `detail` unfold, as suits the type and trace of an unexpected exception.
 */
#define SLIMWIRE_OUTCOME_EXCEPTION 8

/**
 * The instruction passed its time limit of `seconds`.
 */
#define SLIMWIRE_OUTCOME_TIMED_OUT 9

/**
 * The result is `object`, which is a part of the request's object, such as its system under test.
 * It is never released, and its owner is held for as long as anything refers to it. It needs a
 * handle of its own, which a struct's first member does not have in its address.
 */
#define SLIMWIRE_OUTCOME_LENT 10

/**
 * Success.
 */
#define SLIMWIRE_OK 0

/**
 * A length or count is missing or malformed.
 */
#define SLIMWIRE_BAD_LENGTH 1

/**
 * A Slim payload is neither a list nor `bye`.
 */
#define SLIMWIRE_NOT_A_LIST 2

/**
 * An item is not followed by its colon, so its length is wrong.
 */
#define SLIMWIRE_MISSING_COLON 3

/**
 * A list does not end after its declared number of items.
 */
#define SLIMWIRE_MISSING_BRACKET 4

/**
 * Text follows the end of a list or expression.
 */
#define SLIMWIRE_TRAILING_TEXT 5

/**
 * An item's length ends past the message, or between the halves of a surrogate pair.
 */
#define SLIMWIRE_ITEM_OVERRUN 6

/**
 * The bytes are not UTF-8.
 */
#define SLIMWIRE_INVALID_UTF8 7

/**
 * The input ends inside a message. The amount is the least number of bytes missing.
 */
#define SLIMWIRE_CUT_OFF 8

/**
 * A message passes the size limit. The amount is the limit.
 */
#define SLIMWIRE_MESSAGE_TOO_LARGE 9

/**
 * Nesting passes the depth limit. The amount is the limit.
 */
#define SLIMWIRE_TOO_DEEP 10

/**
 * A buffer is too small. The amount is the size that is needed.
 */
#define SLIMWIRE_BUFFER_FULL 11

/**
 * A tape is too short. The amount is a number of tokens that is enough.
 */
#define SLIMWIRE_TAPE_FULL 12

/**
 * The greeting's version is not a number.
 */
#define SLIMWIRE_BAD_GREETING 13

/**
 * The input holds no message of the protocol.
 */
#define SLIMWIRE_NO_MESSAGE 14

/**
 * The peer's version is too old for what was asked.
 */
#define SLIMWIRE_UNSUPPORTED_VERSION 15

/**
 * A list is not one of the five instructions.
 */
#define SLIMWIRE_BAD_INSTRUCTION 16

/**
 * A reply does not have the form that its protocol gives it.
 */
#define SLIMWIRE_BAD_REPLY 17

/**
 * A call came at a time when it makes no sense.
 */
#define SLIMWIRE_OUT_OF_ORDER 18

/**
 * Text cannot be converted to the type asked for.
 */
#define SLIMWIRE_BAD_VALUE 19

/**
 * An s-expression is malformed.
 */
#define SLIMWIRE_BAD_EXPRESSION 20

/**
 * Text that must be a single line holds a line break.
 */
#define SLIMWIRE_LINE_BREAK 21

/**
 * Text that must not be empty is empty.
 */
#define SLIMWIRE_EMPTY 22

/**
 * A list stands in the middle of a line of other text.
 */
#define SLIMWIRE_EMBEDDED_LIST 23

/**
 * Not a failure: all input was taken, and more is needed.
 */
#define SLIMWIRE_NEED_MORE 100

/**
 * Not a failure: there is nothing further to give.
 */
#define SLIMWIRE_END 101

/**
 * A pointer is null.
 */
#define SLIMWIRE_NULL_POINTER 102

/**
 * A pointer is not aligned for its type.
 */
#define SLIMWIRE_MISALIGNED 103

/**
 * An object has not been initialised, or has been freed.
 */
#define SLIMWIRE_NOT_INITIALISED 104

/**
 * A number is not one of its constants, or asks for what this build lacks.
 */
#define SLIMWIRE_BAD_ARGUMENT 105

/**
 * A fault in slimwire was stopped at the boundary. Please report it.
 */
#define SLIMWIRE_INTERNAL 106

/**
 * SKILL code. It is not written if it is blank or holds a line break.
 */
#define SLIMWIRE_SKILLBRIDGE_CODE 0

/**
 * `$close`, in a frame.
 */
#define SLIMWIRE_SKILLBRIDGE_CLOSE 1

/**
 * An answer with its value.
 */
#define SLIMWIRE_SKILLBRIDGE_SUCCESS 2

/**
 * An answer with its error.
 */
#define SLIMWIRE_SKILLBRIDGE_FAILURE 3

/**
 * `failure <timeout>`.
 */
#define SLIMWIRE_SKILLBRIDGE_TIMEOUT 4

/**
 * Written only: a frame around exactly these bytes.
 */
#define SLIMWIRE_SKILLBRIDGE_RAW 5

/**
 * A list starts.
 */
#define SLIMWIRE_SWANK_OPEN 0

/**
 * A list ends.
 */
#define SLIMWIRE_SWANK_CLOSE 1

/**
 * The dot of a dotted list.
 */
#define SLIMWIRE_SWANK_DOT 2

/**
 * A string; `text` is its content, without escapes.
 */
#define SLIMWIRE_SWANK_STRING 3

/**
 * A keyword; `text` is its name. It is read in upper case, and written in either.
 */
#define SLIMWIRE_SWANK_KEYWORD 4

/**
 * Any other symbol, `nil` too; `text` is as on the wire.
 */
#define SLIMWIRE_SWANK_SYMBOL 5

/**
 * An integer that fits `integer`.
 */
#define SLIMWIRE_SWANK_INTEGER 6

/**
 * Any other number or object; `text` is as on the wire, and must be one whole expression.
 */
#define SLIMWIRE_SWANK_RAW 7

/**
 * Read only: such as a quote or `#S`, which belongs to the expression that follows.
 */
#define SLIMWIRE_SWANK_PREFIX 8

/**
 * The REPL that `slimwire_swank_client_start` asked for is there.
 */
#define SLIMWIRE_SWANK_EVENT_READY 0

/**
 * The call with this `id` has returned the `subject`.
 */
#define SLIMWIRE_SWANK_EVENT_RETURNED 1

/**
 * The call with this `id` has no value. The `subject` says why.
 */
#define SLIMWIRE_SWANK_EVENT_ABORTED 2

/**
 * The `subject` is a string that was printed.
 */
#define SLIMWIRE_SWANK_EVENT_OUTPUT 3

/**
 * The `subject` is any other message, such as `(:debug …)`. What would block the server is answered.
 */
#define SLIMWIRE_SWANK_EVENT_MESSAGE 4

/**
 * The `subject` does not parse. The conversation goes on.
 */
#define SLIMWIRE_SWANK_EVENT_UNREADABLE 5

/**
 * See `SLIMWIRE_END_OF_TABLE`.
 */
#define SLIMWIRE_ENTRY_END 0

/**
 * See `SLIMWIRE_CLASS`.
 */
#define SLIMWIRE_ENTRY_CLASS 1

/**
 * See `SLIMWIRE_CONSTRUCTOR`.
 */
#define SLIMWIRE_ENTRY_CONSTRUCTOR 2

/**
 * See `SLIMWIRE_METHOD`.
 */
#define SLIMWIRE_ENTRY_METHOD 3

/**
 * See `SLIMWIRE_FUNCTION`.
 */
#define SLIMWIRE_ENTRY_FUNCTION 4

/**
 * See `SLIMWIRE_DESTRUCTOR`.
 */
#define SLIMWIRE_ENTRY_DESTRUCTOR 5

/**
 * See `SLIMWIRE_SYSTEM_UNDER_TEST`.
 */
#define SLIMWIRE_ENTRY_SYSTEM_UNDER_TEST 6

/**
 * UTF-16 units, as FitNesse counts.
 */
#define SLIMWIRE_DIALECT_UTF16 0

/**
 * Code points, as CSlim counts.
 */
#define SLIMWIRE_DIALECT_CODE_POINTS 1

/**
 * Bytes of UTF-8.
 */
#define SLIMWIRE_DIALECT_BYTES 2

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

/**
 * The linked library's version: major * 1000000 + minor * 1000 + patch.
 */
uint32_t slimwire_version(void);

/**
 * A code in words. The text lasts for ever.
 */
struct slimwire_text slimwire_result_text(slimwire_result code);

/**
 * Gives the index of the member that a request to construct or invoke means, or `SLIMWIRE_END`.
 *
 * Start with `attempt` 0. If an argument is refused, the next attempt gives the next best member.
 * If none takes the arguments, report the first refusal. Of equal members the earlier comes first,
 * so list static ones last. Read `request->args` from a copy, since each attempt needs them all.
 */
slimwire_result slimwire_choose(const struct slimwire_request *request,
                                const struct slimwire_member *members,
                                size_t count,
                                slimwire_naming naming,
                                size_t attempt,
                                size_t *index);

/**
 * Writes the answer to `SLIMWIRE_REQUEST_LIST_METHODS`.
 */
slimwire_result slimwire_format_members(const struct slimwire_member *members,
                                        size_t count,
                                        slimwire_naming naming,
                                        void *buffer,
                                        size_t size,
                                        struct slimwire_text *text,
                                        struct slimwire_error *error);

/**
 * Converts an argument as FitNesse's Java server does. `SLIMWIRE_BAD_VALUE` is a refusal.
 *
 * An object that a symbol keeps is converted by way of its text, so first see whether the object
 * itself fits. To convert text of your own, set an item to zeros and give it that text.
 */
slimwire_result slimwire_convert(const struct slimwire_item *item,
                                 const struct slimwire_type *wanted,
                                 struct slimwire_value *value);

/**
 * Writes the message for an argument that was refused. `position` counts from 1, and 0 names none.
 * `reason` is what a converter had to say, and may be empty.
 */
slimwire_result slimwire_format_refusal(const struct slimwire_item *item,
                                        const struct slimwire_type *wanted,
                                        size_t position,
                                        struct slimwire_text reason,
                                        void *buffer,
                                        size_t size,
                                        struct slimwire_text *text,
                                        struct slimwire_error *error);

/**
 * Puts a result into `slot` as the page shows it. In a query's result, each map is a row.
 * If this fails, the slot is unchanged.
 */
slimwire_result slimwire_slot_report(struct slimwire_slot *slot,
                                     const struct slimwire_node *nodes,
                                     size_t count);

/**
 * Writes a result as text, in which a list reads `[a, b]`.
 */
slimwire_result slimwire_format_nodes(const struct slimwire_node *nodes,
                                      size_t count,
                                      void *buffer,
                                      size_t size,
                                      struct slimwire_text *text,
                                      struct slimwire_error *error);

/**
 * Gives the outcome for an exception that a fixture threw, which borrows these texts. `classes`
 * names its class and then each base class, with spaces between them. A name such as
 * `StopTestError` stops or skips the test. Any other exception shows its `trace`.
 */
slimwire_result slimwire_outcome_thrown(struct slimwire_text classes,
                                        struct slimwire_text message,
                                        struct slimwire_text trace,
                                        struct slimwire_outcome *outcome);

/**
 * Starts a client that gathers split replies in `incoming` and builds batches in `outgoing`.
 */
slimwire_result slimwire_client_init(struct slimwire_client *client,
                                     void *incoming,
                                     size_t incoming_size,
                                     void *outgoing,
                                     size_t outgoing_size);

/**
 * Takes bytes off the front of `chunk` up to the next event, or answers `SLIMWIRE_NEED_MORE`.
 */
slimwire_result slimwire_client_feed(struct slimwire_client *client,
                                     struct slimwire_text *chunk,
                                     struct slimwire_client_event *event,
                                     struct slimwire_error *error);

/**
 * Adds an instruction to the next batch. An argument that is a list is given in its wire form.
 */
slimwire_result slimwire_client_instruction(struct slimwire_client *client,
                                            const struct slimwire_instruction *instruction,
                                            const struct slimwire_text *args,
                                            size_t count);

/**
 * Ends the batch, and gives the bytes to send. If an instruction's text was refused, it first
 * fails once with that code, so that the batch does not go without it by mistake.
 */
slimwire_result slimwire_client_send(struct slimwire_client *client,
                                     struct slimwire_text *bytes,
                                     struct slimwire_error *error);

/**
 * Ends the conversation, and gives the bytes to send.
 */
slimwire_result slimwire_client_bye(struct slimwire_client *client, struct slimwire_text *bytes);

/**
 * The end of input. Fails if the server never greeted, or still owes replies.
 */
slimwire_result slimwire_client_finish(struct slimwire_client *client, struct slimwire_error *error);

/**
 * Ends a client.
 */
slimwire_result slimwire_client_free(struct slimwire_client *client);

/**
 * Gives the reply with this id, or `SLIMWIRE_END`: after a control exception, instructions have
 * none.
 */
slimwire_result slimwire_reply_find(const struct slimwire_list *replies,
                                    struct slimwire_text id,
                                    struct slimwire_reply *reply);

/**
 * Whether the text is empty or all white space, which is 0 for a number, and null where that is
 * allowed for every type but text.
 */
bool slimwire_is_blank(struct slimwire_text text);

/**
 * `true` and `yes` in any letter case are true; all other text is false.
 */
bool slimwire_parse_bool(struct slimwire_text text);

/**
 * Reads decimal digits with an optional sign. Blank text is 0.
 */
slimwire_result slimwire_parse_integer(struct slimwire_text text, int64_t *value);

/**
 * Reads a number as Java does, whatever the locale. Hosted builds only.
 */
slimwire_result slimwire_parse_float(struct slimwire_text text, double *value);

/**
 * Reads a date such as `28-Feb-2024`, and skips a time after it.
 */
slimwire_result slimwire_parse_date(struct slimwire_text text, struct slimwire_date *value);

/**
 * Writes an integer. 20 bytes are enough.
 */
slimwire_result slimwire_format_integer(int64_t value,
                                        void *buffer,
                                        size_t size,
                                        struct slimwire_text *text,
                                        struct slimwire_error *error);

/**
 * Writes a number as Java does: `2.0`, `1.0E7`. 32 bytes are enough. Hosted builds only.
 */
slimwire_result slimwire_format_float(double value,
                                      void *buffer,
                                      size_t size,
                                      struct slimwire_text *text,
                                      struct slimwire_error *error);

/**
 * `slimwire_format_float` with the fewer digits that tell one `float` from the next. Hosted builds
 * only.
 */
slimwire_result slimwire_format_single(float value,
                                       void *buffer,
                                       size_t size,
                                       struct slimwire_text *text,
                                       struct slimwire_error *error);

/**
 * Writes a date in 11 bytes. `SLIMWIRE_BAD_VALUE` if there is no such day.
 */
slimwire_result slimwire_format_date(struct slimwire_date value,
                                     void *buffer,
                                     size_t size,
                                     struct slimwire_text *text,
                                     struct slimwire_error *error);

/**
 * Writes pairs as the HTML table that FitNesse takes for a hash. A cell is trimmed and escaped,
 * unless it is one whole HTML element or a list in brackets, so a hash may be a value in another.
 */
slimwire_result slimwire_format_hash(const struct slimwire_pair *pairs,
                                     size_t count,
                                     void *buffer,
                                     size_t size,
                                     struct slimwire_text *text,
                                     struct slimwire_error *error);

/**
 * Writes named fields as one row of a query's result, to be an item of text in its list.
 * A field also answers to a column that spells it otherwise, as `first name` does `first_name`.
 * Hosted builds only.
 */
slimwire_result slimwire_format_query_row(const struct slimwire_pair *fields,
                                          size_t count,
                                          void *buffer,
                                          size_t size,
                                          struct slimwire_text *text,
                                          struct slimwire_error *error);

/**
 * Starts on the rows of the one HTML table in `text`. Text without exactly one table has none.
 */
slimwire_result slimwire_hash_open(struct slimwire_hash *hash, struct slimwire_text text);

/**
 * Gives the next row in `buffer`, with entities decoded, or `SLIMWIRE_END`. The size of the
 * table's text is enough.
 */
slimwire_result slimwire_hash_next(struct slimwire_hash *hash,
                                   void *buffer,
                                   size_t size,
                                   struct slimwire_pair *row,
                                   struct slimwire_error *error);

/**
 * Finds why the message at the start of `bytes`, with its length in front, cannot be read in
 * `dialect`.
 */
slimwire_result slimwire_diagnose(struct slimwire_text bytes,
                                  slimwire_dialect dialect,
                                  struct slimwire_diagnosis *diagnosis);

/**
 * Gives the same cause in plain words, or no text. 256 bytes are enough. Hosted builds only.
 */
slimwire_result slimwire_diagnose_text(struct slimwire_text bytes,
                                       slimwire_dialect dialect,
                                       void *buffer,
                                       size_t size,
                                       struct slimwire_text *text,
                                       struct slimwire_error *error);

/**
 * Gives the dialect that the cause speaks of, or `SLIMWIRE_END` if it speaks of none.
 */
slimwire_result slimwire_diagnose_dialect(struct slimwire_text bytes,
                                          slimwire_dialect dialect,
                                          slimwire_dialect *named);

/**
 * Starts an engine. `tables` holds what the conversation remembers, `scratch` one instruction's
 * arguments when they have symbols, and `reply` a batch of replies (256 bytes or more). When one
 * is full, an instruction fails with an exception that names the capacity.
 */
slimwire_result slimwire_engine_init(struct slimwire_engine *engine,
                                     void *tables,
                                     size_t tables_size,
                                     void *scratch,
                                     size_t scratch_size,
                                     void *reply,
                                     size_t reply_size);

/**
 * Says which further requests the host answers. It gets none that it has not offered.
 */
slimwire_result slimwire_engine_set_offers(struct slimwire_engine *engine, slimwire_offers offers);

/**
 * Says which server the pages were written for. The default is Java's.
 */
slimwire_result slimwire_engine_set_habits(struct slimwire_engine *engine, slimwire_habits habits);

/**
 * Starts on a batch, whose `payload` must last until the reply is ready. Fails while another is
 * unfinished.
 */
slimwire_result slimwire_engine_begin(struct slimwire_engine *engine,
                                      struct slimwire_text payload,
                                      struct slimwire_error *error);

/**
 * Gives the next request, or `SLIMWIRE_END` when the reply is ready. One that was not resolved
 * comes again.
 */
slimwire_result slimwire_engine_next(struct slimwire_engine *engine, struct slimwire_request *request);

/**
 * Gives what else there is to know of the last request, which stays valid.
 */
slimwire_result slimwire_engine_scope(const struct slimwire_engine *engine, struct slimwire_scope *scope);

/**
 * Gives the symbol `name`, without its `$`, or `SLIMWIRE_END` if it is undefined. An object comes
 * without its text. The last request stays valid.
 */
slimwire_result slimwire_engine_symbol(struct slimwire_engine *engine,
                                       struct slimwire_text name,
                                       struct slimwire_item *value);

/**
 * Gives the symbol `name` text, a list, an object or null. The last request stays valid.
 * Copy what `slimwire_engine_symbol` lent before passing it here. After a failure, a new object
 * is still the host's to release.
 */
slimwire_result slimwire_engine_assign(struct slimwire_engine *engine,
                                       struct slimwire_text name,
                                       const struct slimwire_outcome *value);

/**
 * Hands back what came of the last request. Its text is copied, and may be that of the request.
 * An outcome that is refused becomes the instruction's exception, unless another is handed back
 * first.
 */
slimwire_result slimwire_engine_resolve(struct slimwire_engine *engine,
                                        const struct slimwire_outcome *outcome);

/**
 * Gives the frame that answers the batch.
 */
slimwire_result slimwire_engine_reply(const struct slimwire_engine *engine, struct slimwire_text *frame);

/**
 * Ends the conversation: gives each handle that is still held, to be released. After
 * `SLIMWIRE_END` the engine is as new.
 */
slimwire_result slimwire_engine_release_next(struct slimwire_engine *engine, size_t *object);

/**
 * Ends an engine. It does not release the host's objects.
 */
slimwire_result slimwire_engine_free(struct slimwire_engine *engine);

/**
 * Starts a framer that gathers split frames in `buffer`. A `max_message` of 0 means 256 MiB.
 */
slimwire_result slimwire_framer_init(struct slimwire_framer *framer,
                                     slimwire_framing framing,
                                     void *buffer,
                                     size_t size,
                                     size_t max_message);

/**
 * Takes bytes off the front of `chunk` up to the end of the next frame.
 * `SLIMWIRE_NEED_MORE` means that all were taken. After a failure, every call fails in the same
 * way.
 */
slimwire_result slimwire_framer_feed(struct slimwire_framer *framer,
                                     struct slimwire_text *chunk,
                                     struct slimwire_frame *frame,
                                     struct slimwire_error *error);

/**
 * Gives the least number of bytes that could complete the next frame; once its length is known,
 * the exact number.
 */
slimwire_result slimwire_framer_needed(const struct slimwire_framer *framer, size_t *needed);

/**
 * The end of input. Call it until `SLIMWIRE_END`: it gives a last line that has no line end, and
 * fails inside a message.
 */
slimwire_result slimwire_framer_finish(struct slimwire_framer *framer,
                                       struct slimwire_frame *frame,
                                       struct slimwire_error *error);

/**
 * Ends a framer.
 */
slimwire_result slimwire_framer_free(struct slimwire_framer *framer);

/**
 * Whether a payload is `bye`.
 */
bool slimwire_is_bye(struct slimwire_text payload);

/**
 * Reads the payload of a greeting.
 */
slimwire_result slimwire_greeting_parse(struct slimwire_text payload, uint8_t *major, uint8_t *minor);

/**
 * Reads an item of a batch.
 */
slimwire_result slimwire_instruction_parse(const struct slimwire_item *item,
                                           struct slimwire_instruction *instruction,
                                           struct slimwire_list *args);

/**
 * Reads an item of a batch of replies.
 */
slimwire_result slimwire_reply_parse(const struct slimwire_item *item, struct slimwire_reply *reply);

/**
 * The control that an exception class such as `MyStopTestException` stands for.
 */
slimwire_control slimwire_control_from_class_name(struct slimwire_text name);

/**
 * Starts on the payload of a frame, and gives the message's name.
 */
slimwire_result slimwire_prococol_open(struct slimwire_prococol_reader *reader,
                                       struct slimwire_text payload,
                                       struct slimwire_text *name,
                                       struct slimwire_error *error);

/**
 * Gives the next event, or `SLIMWIRE_END`. A value goes to `buffer`; the payload's size is enough.
 */
slimwire_result slimwire_prococol_next(struct slimwire_prococol_reader *reader,
                                       void *buffer,
                                       size_t size,
                                       struct slimwire_prococol_event *event,
                                       struct slimwire_error *error);

/**
 * Writes a message. A line break in its name or in a key is refused.
 */
slimwire_result slimwire_prococol_write(struct slimwire_text name,
                                        const struct slimwire_pair *fields,
                                        size_t count,
                                        void *buffer,
                                        size_t size,
                                        struct slimwire_text *bytes,
                                        struct slimwire_error *error);

/**
 * Checks that `payload` is UTF-8 and, as a whole, one list.
 */
slimwire_result slimwire_list_open(struct slimwire_list *list,
                                   struct slimwire_text payload,
                                   slimwire_dialect dialect,
                                   struct slimwire_error *error);

/**
 * The number of items that are left; 0 if `list` is not an open list.
 */
size_t slimwire_list_count(const struct slimwire_list *list);

/**
 * Gives the next item, or `SLIMWIRE_END`.
 */
slimwire_result slimwire_list_next(struct slimwire_list *list, struct slimwire_item *item);

/**
 * Opens an item as a list. Text is read as `[a, b]`, as for a parameter of type list.
 */
slimwire_result slimwire_item_list(const struct slimwire_item *item, struct slimwire_list *list);

/**
 * Opens text as a list of lists: in `[[1, 2], [3]]`, a comma inside inner brackets ends no item.
 */
slimwire_result slimwire_parse_nested_list(struct slimwire_text text, struct slimwire_list *list);

/**
 * Gives an item as a parameter of type text receives it. Only a list, which reads `[a, b]`, needs
 * the buffer.
 */
slimwire_result slimwire_item_text(const struct slimwire_item *item,
                                   void *buffer,
                                   size_t size,
                                   struct slimwire_text *text,
                                   struct slimwire_error *error);

/**
 * Locates every nested item of `payload` in one pass, and gives the number of tokens used.
 * One token for each eight bytes is always enough. A `max_depth` of 0 means 128.
 * With `in_utf16`, offsets count UTF-16 units, for hosts that decode the payload once and slice
 * it.
 */
slimwire_result slimwire_tape_read(struct slimwire_text payload,
                                   slimwire_dialect dialect,
                                   size_t max_depth,
                                   bool in_utf16,
                                   struct slimwire_token *tokens,
                                   size_t capacity,
                                   size_t *used,
                                   struct slimwire_error *error);

/**
 * Reads a result that an older port's fixture wrote in the protocol's own words: an exception, the
 * mark for void, or else text. The outcome borrows from `text`.
 */
slimwire_result slimwire_outcome_parse(struct slimwire_text text, struct slimwire_outcome *outcome);

/**
 * Copies an outcome into `slot`. One that is refused leaves an exception there that says why.
 */
slimwire_result slimwire_slot_set(struct slimwire_slot *slot, const struct slimwire_outcome *outcome);

/**
 * Gives what else there is to know of the request that `slot` is for.
 */
slimwire_result slimwire_slot_scope(const struct slimwire_slot *slot, struct slimwire_scope *scope);

/**
 * Gives the symbol `name`, without its `$`, or `SLIMWIRE_END` if it is undefined. An object comes
 * without its text. The value lasts as long as the request.
 */
slimwire_result slimwire_slot_symbol(struct slimwire_slot *slot,
                                     struct slimwire_text name,
                                     struct slimwire_item *value);

/**
 * Gives the symbol `name` text, a list, an object or null. Fails once the instruction has timed
 * out; a new object is then still the host's to release.
 */
slimwire_result slimwire_slot_assign(struct slimwire_slot *slot,
                                     struct slimwire_text name,
                                     const struct slimwire_outcome *value);

/**
 * The whole of a server's `main`: reads FitNesse's flags and port, serves over TCP or standard
 * input and output, and explains any failure on standard error. On port 1, all that the process
 * prints is tunnelled from then on. `argv[0]` is the program's name. Hosted builds only.
 *
 * Gives the exit status: 0 after `bye` or the end of input, 1 if the peer is not speaking Slim, 2
 * for wrong usage or I/O trouble. If a fixture that timed out still holds the calling thread by
 * then, the process exits with that status instead.
 */
int slimwire_serve(int argc, char *const *argv, slimwire_host host, void *context);

/**
 * `slimwire_serve` for a host that answers further requests.
 */
int slimwire_serve_offering(int argc,
                            char *const *argv,
                            slimwire_host host,
                            void *context,
                            slimwire_offers offers);

/**
 * `slimwire_serve_offering` for pages that were written for another server than Java's.
 */
int slimwire_serve_as(int argc,
                      char *const *argv,
                      slimwire_host host,
                      void *context,
                      slimwire_offers offers,
                      slimwire_habits habits);

/**
 * Writes one line to standard error, before serving, so that FitNesse logs it. If the process then
 * ends, the page shows the last such line. `port` is the server's last argument.
 */
slimwire_result slimwire_serve_note(struct slimwire_text port, struct slimwire_text note);

/**
 * Reads the payload of a frame from the client.
 */
slimwire_result slimwire_skillbridge_parse_request(struct slimwire_text payload,
                                                   struct slimwire_skillbridge_message *message);

/**
 * Reads a line from SKILL, or the payload of a frame to the client.
 */
slimwire_result slimwire_skillbridge_parse_answer(struct slimwire_text payload,
                                                  struct slimwire_skillbridge_message *message);

/**
 * Writes a frame for the socket or, with `as_line`, a line for the pipe.
 */
slimwire_result slimwire_skillbridge_write(const struct slimwire_skillbridge_message *message,
                                           bool as_line,
                                           void *buffer,
                                           size_t size,
                                           struct slimwire_text *bytes,
                                           struct slimwire_error *error);

/**
 * Starts on a payload. A `max_depth` of 0 means 512.
 */
slimwire_result slimwire_swank_open(struct slimwire_swank_reader *reader,
                                    struct slimwire_text payload,
                                    size_t max_depth,
                                    struct slimwire_error *error);

/**
 * Gives the next token, or `SLIMWIRE_END`. Strings and keywords go to `buffer`; twice the
 * payload's size is enough.
 */
slimwire_result slimwire_swank_next(struct slimwire_swank_reader *reader,
                                    void *buffer,
                                    size_t size,
                                    struct slimwire_swank_token *token,
                                    struct slimwire_error *error);

/**
 * Starts a writer.
 */
slimwire_result slimwire_swank_writer_init(struct slimwire_swank_writer *writer, void *buffer, size_t size);

/**
 * Writes a token. Strings and keywords are escaped, so their text stays text.
 */
slimwire_result slimwire_swank_writer_token(struct slimwire_swank_writer *writer,
                                            const struct slimwire_swank_token *token);

/**
 * Puts a frame around the expression that was written, and gives it. Then the writer is empty
 * again.
 * If a token was refused, it fails with that code and drops the expression.
 */
slimwire_result slimwire_swank_writer_finish(struct slimwire_swank_writer *writer,
                                             struct slimwire_text *frame,
                                             struct slimwire_error *error);

/**
 * Ends a writer.
 */
slimwire_result slimwire_swank_writer_free(struct slimwire_swank_writer *writer);

/**
 * Writes a frame around exactly `payload`.
 */
slimwire_result slimwire_swank_frame(struct slimwire_text payload,
                                     void *buffer,
                                     size_t size,
                                     struct slimwire_text *frame,
                                     struct slimwire_error *error);

/**
 * Starts a client, which gathers split frames in `incoming` and builds its own in `outgoing`.
 */
slimwire_result slimwire_swank_client_init(struct slimwire_swank_client *client,
                                           void *incoming,
                                           size_t incoming_size,
                                           void *outgoing,
                                           size_t outgoing_size);

/**
 * Learns what the server is like, and has it make a REPL. `SLIMWIRE_SWANK_EVENT_READY` follows.
 */
slimwire_result slimwire_swank_client_start(struct slimwire_swank_client *client);

/**
 * Evaluates `code` in a new thread. The call returns its printed value.
 */
slimwire_result slimwire_swank_client_interactive_eval(struct slimwire_swank_client *client,
                                                       struct slimwire_text code,
                                                       int64_t *id);

/**
 * Evaluates `code` in the REPL. Its value arrives as output.
 */
slimwire_result slimwire_swank_client_listener_eval(struct slimwire_swank_client *client,
                                                    struct slimwire_text code,
                                                    int64_t *id);

/**
 * Any call, in a new thread: `form` is such as `(swank:connection-info)`.
 */
slimwire_result slimwire_swank_client_call(struct slimwire_swank_client *client,
                                           struct slimwire_text form,
                                           int64_t *id);

/**
 * Takes the restart with this number, from 0. Fails outside the debugger.
 */
slimwire_result slimwire_swank_client_invoke_nth_restart(struct slimwire_swank_client *client,
                                                         int64_t number,
                                                         int64_t *id);

/**
 * Leaves every level of the debugger. Fails outside it.
 */
slimwire_result slimwire_swank_client_throw_to_toplevel(struct slimwire_swank_client *client, int64_t *id);

/**
 * Sends exactly `payload`: a `.slime-secret`, or an answer such as `(:emacs-return-string …)`.
 */
slimwire_result slimwire_swank_client_send(struct slimwire_swank_client *client,
                                           struct slimwire_text payload);

/**
 * Gives the frames that wait to be sent, which may be none, and forgets them.
 */
slimwire_result slimwire_swank_client_outgoing(struct slimwire_swank_client *client,
                                               struct slimwire_text *bytes);

/**
 * Takes bytes off the front of `chunk` up to the next event, or answers `SLIMWIRE_NEED_MORE`.
 */
slimwire_result slimwire_swank_client_feed(struct slimwire_swank_client *client,
                                           struct slimwire_text *chunk,
                                           struct slimwire_swank_event *event,
                                           struct slimwire_error *error);

/**
 * Ends a client.
 */
slimwire_result slimwire_swank_client_free(struct slimwire_swank_client *client);

/**
 * The number of arguments.
 */
size_t slimwire_arg_count(struct slimwire_call *call);

/**
 * Lends an argument as it came, for a method that takes more than one kind.
 */
bool slimwire_arg_item(struct slimwire_call *call, size_t index, struct slimwire_item *value);

/**
 * Lends an argument as text, for the call. Null has no data. Only a hosted build lends a list so.
 */
bool slimwire_arg_text(struct slimwire_call *call, size_t index, struct slimwire_text *value);

/**
 * Copies an argument as text, with a zero byte after it. One that does not fit fails the call.
 */
bool slimwire_arg_string(struct slimwire_call *call, size_t index, char *buffer, size_t size);

/**
 * Reads an argument as a whole number. A blank cell is 0.
 */
bool slimwire_arg_integer(struct slimwire_call *call, size_t index, int64_t *value);

/**
 * Reads an argument as a number. A blank cell is 0. Hosted builds only.
 */
bool slimwire_arg_float(struct slimwire_call *call, size_t index, double *value);

/**
 * Reads an argument as true or false.
 */
bool slimwire_arg_bool(struct slimwire_call *call, size_t index, bool *value);

/**
 * Reads an argument as a date.
 */
bool slimwire_arg_date(struct slimwire_call *call, size_t index, struct slimwire_date *value);

/**
 * Opens an argument as a list. Text is read as `[a, b]`.
 */
bool slimwire_arg_list(struct slimwire_call *call, size_t index, struct slimwire_list *value);

/**
 * Lends, for the call, the object of this class that a symbol passes. Null if the call has failed.
 */
void *slimwire_arg_object(struct slimwire_call *call, size_t index, const char *class_name);

/**
 * Reads an argument as any type, as `slimwire_convert` does. If `part` is not null, it reads that
 * instead: an item or a cell of the argument. Hosted builds only.
 */
bool slimwire_arg_value(struct slimwire_call *call,
                        size_t index,
                        const struct slimwire_item *part,
                        const struct slimwire_type *wanted,
                        struct slimwire_value *value);

/**
 * A board's whole loop: serves each run that `slimwire bridge --serial` brings, until `read` ends
 * it. `room` holds one instruction. The engine must serve no other host.
 */
slimwire_result slimwire_table_serve_link(struct slimwire_table *table,
                                          struct slimwire_engine *engine,
                                          void *room,
                                          size_t room_size,
                                          slimwire_read_byte read,
                                          slimwire_write_byte write,
                                          void *context);

/**
 * Copies the text of the symbol `name`, without its `$`, and a zero byte. Gives false, and does
 * not fail the call, if the symbol is undefined or holds an object.
 */
bool slimwire_symbol_get(struct slimwire_call *call, const char *name, char *buffer, size_t size);

/**
 * Gives the symbol `name` a text.
 */
bool slimwire_symbol_set(struct slimwire_call *call, const char *name, const char *text);

/**
 * Returns a copy of `text`, or null if it has no data.
 */
void slimwire_return_text(struct slimwire_call *call, struct slimwire_text text);

/**
 * Returns a copy of text that ends in a zero byte, or null.
 */
void slimwire_return_string(struct slimwire_call *call, const char *text);

/**
 * Returns a whole number.
 */
void slimwire_return_integer(struct slimwire_call *call, int64_t value);

/**
 * Returns a number, as Java writes it. Hosted builds only.
 */
void slimwire_return_float(struct slimwire_call *call, double value);

/**
 * Returns true or false.
 */
void slimwire_return_bool(struct slimwire_call *call, bool value);

/**
 * Returns a date.
 */
void slimwire_return_date(struct slimwire_call *call, struct slimwire_date value);

/**
 * Returns a hash table.
 */
void slimwire_return_hash(struct slimwire_call *call, const struct slimwire_pair *pairs, size_t count);

/**
 * Returns a list of texts that each end in a zero byte.
 */
void slimwire_return_strings(struct slimwire_call *call, const char *const *texts, size_t count);

/**
 * Returns the rows of a query. Of the `count` cells, the first `columns` name the columns, and
 * the rows follow.
 */
void slimwire_return_rows(struct slimwire_call *call, const char *const *cells, size_t count, size_t columns);

/**
 * Returns a copy of the one list that `writer` holds.
 */
void slimwire_return_list(struct slimwire_call *call, const struct slimwire_writer *writer);

/**
 * Returns a new object of this class, whose data is zeros for you to fill in. No constructor
 * runs. A call can make one. Null if the call has failed.
 */
void *slimwire_return_new(struct slimwire_call *call, const char *class_name);

/**
 * Returns the object that was called, one of the arguments, or null.
 */
void slimwire_return_object(struct slimwire_call *call, void *object);

/**
 * Fails the call with a short message, and stops or skips the test by `control`.
 */
void slimwire_fail(struct slimwire_call *call, slimwire_control control, const char *message);

/**
 * Fails the call as an unexpected exception does: the page lets `trace` unfold.
 */
void slimwire_fail_with_trace(struct slimwire_call *call, const char *trace);

/**
 * Starts a table, whose `entries` must last as long as it does. Each object takes as much of
 * `objects` as the largest class needs, and up to 96 bytes more. `results` holds one call's
 * result.
 * For a wrong entry, the error's offset is its index.
 */
slimwire_result slimwire_table_init(struct slimwire_table *table,
                                    const struct slimwire_entry *entries,
                                    void *objects,
                                    size_t objects_size,
                                    void *results,
                                    size_t results_size,
                                    struct slimwire_error *error);

/**
 * Runs a whole batch, and gives the frame that answers it. The engine must serve no other host.
 */
slimwire_result slimwire_table_answer(struct slimwire_table *table,
                                      struct slimwire_engine *engine,
                                      struct slimwire_text payload,
                                      struct slimwire_text *frame,
                                      struct slimwire_error *error);

/**
 * Ends the conversation, and destroys its objects. The table and the engine are then as new.
 */
slimwire_result slimwire_table_end(struct slimwire_table *table, struct slimwire_engine *engine);

/**
 * Ends a table. It does not destroy the objects.
 */
slimwire_result slimwire_table_free(struct slimwire_table *table);

/**
 * `slimwire_serve` for a table of fixtures, which run on the threads that `slimwire_host` names.
 * Their objects are on the heap. Hosted builds only.
 */
int slimwire_serve_table(int argc, char *const *argv, const struct slimwire_entry *entries);

/**
 * Starts a writer. With no buffer it only counts.
 */
slimwire_result slimwire_writer_init(struct slimwire_writer *writer,
                                     slimwire_dialect dialect,
                                     void *buffer,
                                     size_t size);

/**
 * Starts a list.
 */
slimwire_result slimwire_writer_open(struct slimwire_writer *writer, struct slimwire_mark *mark);

/**
 * Starts an instruction. Write its arguments, then close it.
 */
slimwire_result slimwire_writer_open_instruction(struct slimwire_writer *writer,
                                                 const struct slimwire_instruction *instruction,
                                                 struct slimwire_mark *mark);

/**
 * Ends the innermost list.
 */
slimwire_result slimwire_writer_close(struct slimwire_writer *writer, struct slimwire_mark *mark);

/**
 * Writes an item of text.
 */
slimwire_result slimwire_writer_text(struct slimwire_writer *writer, struct slimwire_text text);

/**
 * Writes an item of UTF-16 text. A lone surrogate becomes U+FFFD.
 */
slimwire_result slimwire_writer_text_utf16(struct slimwire_writer *writer,
                                           const uint16_t *units,
                                           size_t count);

/**
 * Writes an item that was read, or an argument, as it is.
 */
slimwire_result slimwire_writer_item(struct slimwire_writer *writer, const struct slimwire_item *item);

/**
 * Writes an item that was read, with its lengths at every depth recounted in the writer's dialect.
 */
slimwire_result slimwire_writer_translate(struct slimwire_writer *writer, const struct slimwire_item *item);

/**
 * Writes a whole tree in one call, from its shape and all its texts joined. The shape has an entry
 * for each item in document order: a text's number of units, or `SLIMWIRE_SHAPE_LIST` plus a
 * list's number of items.
 * Hosted builds only.
 */
slimwire_result slimwire_writer_shaped(struct slimwire_writer *writer,
                                       const uint32_t *shape,
                                       size_t entries,
                                       const uint16_t *units,
                                       size_t count);

/**
 * Writes the value of a method that returns nothing.
 */
slimwire_result slimwire_writer_void(struct slimwire_writer *writer);

/**
 * Writes the value of a failed instruction. FitNesse shows `message` in the cell.
 */
slimwire_result slimwire_writer_exception(struct slimwire_writer *writer,
                                          slimwire_control control,
                                          struct slimwire_text message,
                                          struct slimwire_text detail);

/**
 * Writes the greeting line. Today's version is 0.5.
 */
slimwire_result slimwire_writer_greeting(struct slimwire_writer *writer, uint8_t major, uint8_t minor);

/**
 * Writes the frame that ends a conversation.
 */
slimwire_result slimwire_writer_bye(struct slimwire_writer *writer);

/**
 * Gives all that was written. After `SLIMWIRE_BUFFER_FULL`, the error's amount is the size that is
 * needed.
 */
slimwire_result slimwire_writer_finish(const struct slimwire_writer *writer,
                                       struct slimwire_text *bytes,
                                       struct slimwire_error *error);

/**
 * Gives the one list that was written, without its frame: the text of `SLIMWIRE_OUTCOME_LIST`.
 */
slimwire_result slimwire_writer_finish_list(const struct slimwire_writer *writer,
                                            struct slimwire_text *list,
                                            struct slimwire_error *error);

/**
 * Forgets what was written, and keeps the buffer.
 */
slimwire_result slimwire_writer_clear(struct slimwire_writer *writer);

/**
 * Ends a writer.
 */
slimwire_result slimwire_writer_free(struct slimwire_writer *writer);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* SLIMWIRE_H */
