using System;
using System.Collections.Generic;
using System.Runtime.InteropServices;
using System.Text;

namespace Slimwire.Interop
{
    /// <summary>Lends managed text to native code until it is disposed of.</summary>
    internal sealed unsafe class Texts : IDisposable
    {
        private readonly List<GCHandle> pins = new List<GCHandle>();

        /// <summary>A lone surrogate becomes U+FFFD.</summary>
        public Text Of(string text) => Of(Encoding.UTF8.GetBytes(text));

        public Text Of(byte[] bytes) => new Text((byte*)Pin(bytes), bytes.Length);

        public Pair* Of(IReadOnlyList<KeyValuePair<string, string>> pairs)
        {
            var lent = (Pair*)Pin(new long[pairs.Count * sizeof(Pair) / sizeof(long)]);
            for (var index = 0; index < pairs.Count; index++)
            {
                lent[index] =
                    new Pair { Key = Of(pairs[index].Key), Value = Of(pairs[index].Value) };
            }
            return lent;
        }

        public void Dispose()
        {
            foreach (var pin in pins)
            {
                pin.Free();
            }
            pins.Clear();
        }

        private IntPtr Pin(Array array)
        {
            pins.Add(GCHandle.Alloc(array ?? throw new ArgumentNullException(nameof(array)),
                                    GCHandleType.Pinned));
            return pins[pins.Count - 1].AddrOfPinnedObject();
        }
    }
}
