using System.Text;
using Slimwire.Interop;

namespace Slimwire
{
    /// <summary>The likely cause of a message that cannot be read. Later versions may add more.</summary>
    public enum Cause
    {
        /// <summary>The message is whole if its inner lengths count in another dialect.</summary>
        Dialect = 1,
        /// <summary>The frame's length counts characters instead of bytes.</summary>
        FrameInCharacters = 2,
        /// <summary>The frame declares one number of bytes, and its list has another.</summary>
        FrameLength = 3,
        /// <summary>The lengths fit if each CRLF was a LF.</summary>
        LineEndsConverted = 4,
        /// <summary>The frame declares more bytes than arrived.</summary>
        CutOff = 5,
        /// <summary>Other text stands where a frame should start.</summary>
        StrayText = 6,
        /// <summary>The peer opened with a TLS handshake.</summary>
        Tls = 7,
        /// <summary>The peer speaks HTTP.</summary>
        Http = 8,
        /// <summary>The text is in some encoding other than UTF-8.</summary>
        InvalidUtf8 = 9,
        /// <summary>A length or count inside the message is wrong in every dialect.</summary>
        WrongLength = 10,
    }

    /// <summary>Why a Slim message cannot be read.</summary>
    public sealed class Diagnosis
    {
        private Diagnosis(NativeDiagnosis found, string text)
        {
            Cause = found.Cause;
            Text = text;
            if (Cause == Cause.Dialect || Cause == Cause.FrameInCharacters) Dialect = found.Dialect;
        }

        /// <summary>The likely cause.</summary>
        public Cause Cause { get; }

        /// <summary>The cause in plain words.</summary>
        public string Text { get; }

        /// <summary>The dialect that the cause speaks of, or null.</summary>
        public Dialect? Dialect { get; }

        /// <summary>The same as <see cref="Text"/>.</summary>
        public override string ToString() => Text;

        internal static unsafe Diagnosis Of(Text bytes, Dialect dialect)
        {
            NativeDiagnosis found;
            Native.Check(Native.slimwire_diagnose(bytes, dialect, &found));
            if (found.Cause == 0) return null;
            var words = Native.Produce((buffer, size, text, error) => Native.slimwire_diagnose_text(bytes, dialect, buffer, size, text, error));
            return new Diagnosis(found, Encoding.UTF8.GetString(words));
        }
    }
}
