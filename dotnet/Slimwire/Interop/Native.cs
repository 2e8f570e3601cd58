using System.Runtime.InteropServices;
using System.Text;

namespace Slimwire.Interop;

/// <summary>The functions of slimwire.h. Every pointer that is passed is pinned, or on the
/// stack, for the call.</summary>
internal static unsafe class Native
{
    public static readonly IntPtr Grow = new(-1);
    public const string Library = "slimwire";
    private const CallingConvention C = CallingConvention.Cdecl;

    [UnmanagedFunctionPointer(C)]
    public delegate void Host(IntPtr context, Request* request, IntPtr slot);

    /// <summary>A function that writes into a buffer, or says how large that must be.</summary>
    public delegate int Producer(byte* buffer, UIntPtr size, Text* text, Error* error);

    public static void Check(int result, Error error = default)
    {
        if (result != Code.Ok)
        {
            throw new SlimwireException(
                (ErrorKind)result,
                (long)error.Offset,
                (long)error.Amount,
                null
            );
        }
    }

    public static string ProduceText(Producer producer)
    {
        return Encoding.UTF8.GetString(Produce(producer));
    }

    public static byte[] Produce(Producer producer)
    {
        for (var buffer = new byte[256]; ;)
        {
            Text text;
            var error = default(Error);
            fixed (byte* start = buffer)
            {
                var result = producer(start, (UIntPtr)buffer.Length, &text, &error);
                if (result != (int)ErrorKind.BufferFull)
                {
                    Check(result, error);
                    return text.ToArray();
                }
            }
            buffer = new byte[(int)error.Amount];
        }
    }

    [DllImport(Library, CallingConvention = C)]
    public static extern Text slimwire_result_text(int code);

    [DllImport(Library, CallingConvention = C)]
    public static extern int slimwire_framer_init(
        IntPtr framer,
        Framing framing,
        IntPtr buffer,
        IntPtr size,
        UIntPtr maxMessage
    );

    [DllImport(Library, CallingConvention = C)]
    public static extern int slimwire_framer_feed(
        NativeObject framer,
        Text* chunk,
        NativeFrame* frame,
        Error* error
    );

    [DllImport(Library, CallingConvention = C)]
    public static extern int slimwire_framer_finish(
        NativeObject framer,
        NativeFrame* frame,
        Error* error
    );

    [DllImport(Library, CallingConvention = C)]
    public static extern int slimwire_framer_free(IntPtr framer);

    [DllImport(Library, CallingConvention = C)]
    public static extern int slimwire_tape_read(
        Text payload,
        Dialect dialect,
        UIntPtr maxDepth,
        byte inUtf16,
        Token* tokens,
        UIntPtr capacity,
        UIntPtr* used,
        Error* error
    );

    [DllImport(Library, CallingConvention = C)]
    public static extern byte slimwire_is_bye(Text payload);

    [DllImport(Library, CallingConvention = C)]
    public static extern int slimwire_greeting_parse(Text payload, byte* major, byte* minor);

    [DllImport(Library, CallingConvention = C)]
    public static extern int slimwire_diagnose(
        Text bytes,
        Dialect dialect,
        NativeDiagnosis* diagnosis
    );

    [DllImport(Library, CallingConvention = C)]
    public static extern int slimwire_diagnose_dialect(Text bytes, Dialect dialect, Dialect* named);

    [DllImport(Library, CallingConvention = C)]
    public static extern int slimwire_diagnose_text(
        Text bytes,
        Dialect dialect,
        byte* buffer,
        UIntPtr size,
        Text* text,
        Error* error
    );

    [DllImport(Library, CallingConvention = C)]
    public static extern int slimwire_writer_init(
        IntPtr writer,
        Dialect dialect,
        IntPtr buffer,
        IntPtr size
    );

    [DllImport(Library, CallingConvention = C)]
    public static extern int slimwire_writer_shaped(
        NativeObject writer,
        uint* shape,
        UIntPtr entries,
        char* units,
        UIntPtr count
    );

    [DllImport(Library, CallingConvention = C)]
    public static extern int slimwire_writer_greeting(NativeObject writer, byte major, byte minor);

    [DllImport(Library, CallingConvention = C)]
    public static extern int slimwire_writer_bye(NativeObject writer);

    [DllImport(Library, CallingConvention = C)]
    public static extern int slimwire_writer_finish(NativeObject writer, Text* bytes, Error* error);

    [DllImport(Library, CallingConvention = C)]
    public static extern int slimwire_writer_free(IntPtr writer);

    [DllImport(Library, CallingConvention = C)]
    public static extern int slimwire_swank_frame(
        Text payload,
        byte* buffer,
        UIntPtr size,
        Text* text,
        Error* error
    );

    [DllImport(Library, CallingConvention = C)]
    public static extern int slimwire_skillbridge_write(
        SkillBridgeMessage* message,
        byte asLine,
        byte* buffer,
        UIntPtr size,
        Text* text,
        Error* error
    );

    [DllImport(Library, CallingConvention = C)]
    public static extern int slimwire_prococol_write(
        Text name,
        Pair* fields,
        UIntPtr count,
        byte* buffer,
        UIntPtr size,
        Text* text,
        Error* error
    );

    [DllImport(Library, CallingConvention = C)]
    public static extern int slimwire_swank_open(
        SwankReader* reader,
        Text payload,
        UIntPtr maxDepth,
        Error* error
    );

    [DllImport(Library, CallingConvention = C)]
    public static extern int slimwire_swank_next(
        SwankReader* reader,
        byte* buffer,
        UIntPtr size,
        SwankToken* token,
        Error* error
    );

    [DllImport(Library, CallingConvention = C)]
    public static extern int slimwire_swank_writer_init(IntPtr writer, IntPtr buffer, IntPtr size);

    [DllImport(Library, CallingConvention = C)]
    public static extern int slimwire_swank_writer_token(NativeObject writer, SwankToken* token);

    [DllImport(Library, CallingConvention = C)]
    public static extern int slimwire_swank_writer_finish(
        NativeObject writer,
        Text* frame,
        Error* error
    );

    [DllImport(Library, CallingConvention = C)]
    public static extern int slimwire_swank_writer_free(IntPtr writer);

    [DllImport(Library, CallingConvention = C)]
    public static extern int slimwire_prococol_open(
        PrococolReader* reader,
        Text payload,
        Text* name,
        Error* error
    );

    [DllImport(Library, CallingConvention = C)]
    public static extern int slimwire_prococol_next(
        PrococolReader* reader,
        byte* buffer,
        UIntPtr size,
        PrococolEvent* found,
        Error* error
    );

    [DllImport(Library, CallingConvention = C)]
    public static extern int slimwire_skillbridge_parse_answer(
        Text payload,
        SkillBridgeMessage* message
    );

    [DllImport(Library, CallingConvention = C)]
    public static extern int slimwire_list_next(Cursor* list, Item* item);

    [DllImport(Library, CallingConvention = C)]
    public static extern int slimwire_item_text(
        Item* item,
        byte* buffer,
        UIntPtr size,
        Text* text,
        Error* error
    );

    [DllImport(Library, CallingConvention = C)]
    public static extern byte slimwire_is_blank(Text text);

    [DllImport(Library, CallingConvention = C)]
    public static extern int slimwire_parse_date(Text text, Date* value);

    [DllImport(Library, CallingConvention = C)]
    public static extern int slimwire_format_float(
        double value,
        byte* buffer,
        UIntPtr size,
        Text* text,
        Error* error
    );

    [DllImport(Library, CallingConvention = C)]
    public static extern int slimwire_format_date(
        Date value,
        byte* buffer,
        UIntPtr size,
        Text* text,
        Error* error
    );

    [DllImport(Library, CallingConvention = C)]
    public static extern int slimwire_hash_next(
        Hash* hash,
        byte* buffer,
        UIntPtr size,
        Pair* row,
        Error* error
    );

    [DllImport(Library, CallingConvention = C)]
    public static extern int slimwire_slot_set(IntPtr slot, NativeOutcome* outcome);

    [DllImport(Library, CallingConvention = C)]
    public static extern int slimwire_slot_scope(IntPtr slot, Scope* scope);

    [DllImport(Library, CallingConvention = C)]
    public static extern int slimwire_slot_symbol(IntPtr slot, Text name, Item* value);

    [DllImport(Library, CallingConvention = C)]
    public static extern int slimwire_slot_assign(IntPtr slot, Text name, NativeOutcome* value);

    [DllImport(Library, CallingConvention = C)]
    public static extern int slimwire_serve_note(Text port, Text note);

    [DllImport(Library, CallingConvention = C)]
    public static extern int slimwire_list_open(
        Cursor* list,
        Text payload,
        Dialect dialect,
        Error* error
    );

    [DllImport(Library, CallingConvention = C)]
    public static extern UIntPtr slimwire_list_count(Cursor* list);

    [DllImport(Library, CallingConvention = C)]
    public static extern int slimwire_choose(
        Request* request,
        Member* members,
        UIntPtr count,
        Naming naming,
        UIntPtr attempt,
        UIntPtr* index
    );

    [DllImport(Library, CallingConvention = C)]
    public static extern int slimwire_format_members(
        Member* members,
        UIntPtr count,
        Naming naming,
        byte* buffer,
        UIntPtr size,
        Text* text,
        Error* error
    );

    [DllImport(Library, CallingConvention = C)]
    public static extern int slimwire_convert(Item* item, NativeType* wanted, Value* value);

    [DllImport(Library, CallingConvention = C)]
    public static extern int slimwire_format_refusal(
        Item* item,
        NativeType* wanted,
        UIntPtr position,
        Text reason,
        byte* buffer,
        UIntPtr size,
        Text* text,
        Error* error
    );

    [DllImport(Library, CallingConvention = C)]
    public static extern int slimwire_format_single(
        float value,
        byte* buffer,
        UIntPtr size,
        Text* text,
        Error* error
    );

    [DllImport(Library, CallingConvention = C)]
    public static extern int slimwire_format_nodes(
        Node* nodes,
        UIntPtr count,
        byte* buffer,
        UIntPtr size,
        Text* text,
        Error* error
    );

    [DllImport(Library, CallingConvention = C)]
    public static extern int slimwire_slot_report(IntPtr slot, Node* nodes, UIntPtr count);

    [DllImport(Library, CallingConvention = C)]
    public static extern int slimwire_outcome_thrown(
        Text classes,
        Text message,
        Text trace,
        NativeOutcome* outcome
    );

    [DllImport(Library, CallingConvention = C)]
    public static extern int slimwire_serve_as(
        int argc,
        byte** argv,
        Host host,
        IntPtr context,
        Offers offers,
        NativeHabits habits
    );
}
