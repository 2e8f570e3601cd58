using System;
using System.Runtime.InteropServices;
using Slimwire.Interop;

namespace Slimwire.Hosting
{
    /// <summary>What a handle stands for. The handle is a <see cref="GCHandle"/> to this.</summary>
    internal sealed class Held
    {
        private Held(object value, bool isResult)
        {
            Value = value;
            IsResult = isResult;
        }

        public object Value { get; }

        /// <summary>Whether it shows as a result does. A fixture shows its
        /// <c>ToString</c>.</summary>
        public bool IsResult { get; }

        public static Held Of(IntPtr handle) => (Held)GCHandle.FromIntPtr(handle).Target;

        public static NativeOutcome Issue(object value, bool isResult)
        {
            if (value == null)
            {
                return new NativeOutcome { Kind = OutcomeKind.Null };
            }
            var handle = GCHandle.ToIntPtr(GCHandle.Alloc(new Held(value, isResult)));
            return new NativeOutcome { Kind = OutcomeKind.Object, Object = handle };
        }

        public static void Release(IntPtr handle) => GCHandle.FromIntPtr(handle).Free();
    }
}
