using System;
using System.Collections.Generic;
using System.Linq;
using System.Reflection;
using System.Threading.Tasks;
using Slimwire.Interop;

namespace Slimwire.Hosting
{
    /// <summary>Answers the engine's requests by reflection.</summary>
    internal sealed unsafe class FixtureHost
    {
        private readonly Classes classes;
        private readonly Lazy<bool> preparation;

        /// <summary><paramref name="preparation"/> runs before the first request.</summary>
        public FixtureHost(Classes classes, Lazy<bool> preparation)
        {
            this.classes = classes;
            this.preparation = preparation;
        }

        /// <summary>No exception gets past this, since native code has called it.</summary>
        public void Answer(Request* request, IntPtr slot)
        {
            using (var texts = new Texts())
            {
                NativeOutcome outcome;
                var turn = Turn.Begin(slot);
                try
                {
                    GC.KeepAlive(preparation.Value);
                    outcome = Respond(request, slot, texts);
                }
                catch (Exception thrown)
                {
                    outcome = Failures.Of(thrown, texts);
                }
                turn.End();
                Native.slimwire_slot_set(slot, &outcome);
            }
        }

        private NativeOutcome Respond(Request* request, IntPtr slot, Texts texts)
        {
            switch (request->Kind)
            {
                case RequestKind.Construct:
                    return Construct(request);
                case RequestKind.InvokeStatic:
                    return InvokeStatic(request, slot, texts);
                case RequestKind.Release:
                    Held.Release(request->Object);
                    return default(NativeOutcome);
                case RequestKind.Describe:
                    return Results.Described(Held.Of(request->Object), texts);
            }
            var target = Held.Of(request->Object).Value;
            var type = target.GetType();
            switch (request->Kind)
            {
                case RequestKind.Invoke:
                    var overloads = classes.Of(type).Named(request->Name.ToString());
                    return Invoke(overloads, type, target, request->Args, slot, texts);
                case RequestKind.SystemUnderTest:
                    return Held.Issue(classes.Of(type).SystemUnderTestOf(target), isResult: false);
                default:
                    return Results.Text(classes.Of(type).List(), texts);
            }
        }

        private NativeOutcome Construct(Request* request)
        {
            var type = classes.Named(request->Name.ToString());
            if (type == null || !type.IsClass || type.IsAbstract)
            {
                return new NativeOutcome { Kind = OutcomeKind.NotFound };
            }
            var chosen =
                Overload.Choose(classes.Of(type).Constructors, request->Args, out var values);
            if (chosen == null)
            {
                return new NativeOutcome { Kind = OutcomeKind.NoConstructor };
            }
            return Held.Issue(((ConstructorInfo)chosen.Method).Invoke(values), isResult: false);
        }

        private NativeOutcome InvokeStatic(Request* request, IntPtr slot, Texts texts)
        {
            var type = classes.Named(ContextOf(slot).ClassName.ToString());
            if (type == null)
            {
                return new NativeOutcome { Kind = OutcomeKind.NotFound };
            }
            var overloads = classes.Of(type).Named(request->Name.ToString());
            var statics = overloads.Where(overload => overload.Method.IsStatic);
            return Invoke(statics, type, null, request->Args, slot, texts);
        }

        private static NativeOutcome Invoke(IEnumerable<Overload> overloads, Type type,
                                            object target, Cursor args, IntPtr slot, Texts texts)
        {
            var method = (MethodInfo)Overload.Choose(overloads, args, out var values)?.Method;
            if (method == null)
            {
                return new NativeOutcome { Kind = OutcomeKind.NotFound,
                                           Text = texts.Of(type.FullName) };
            }
            var result = method.Invoke(target, values);
            if (!Await(ref result, method.ReturnType))
            {
                return default(NativeOutcome);
            }
            return Results.For(ContextOf(slot).Purpose, result, texts);
        }

        private static Context ContextOf(IntPtr slot)
        {
            Context context;
            Native.Check(Native.slimwire_slot_context(slot, &context));
            return context;
        }

        /// <summary>Replaces a task by its result. The declared type says whether there is
        /// one.</summary>
        private static bool Await(ref object result, Type declared)
        {
            if (result is ValueType &&
                declared.Name.StartsWith("ValueTask", StringComparison.Ordinal) &&
                declared.Namespace == typeof(Task).Namespace)
            {
                var asTask = declared.GetMethod("AsTask");
                result = asTask.Invoke(result, null);
                declared = asTask.ReturnType;
            }
            if (!(result is Task task))
            {
                return declared != typeof(void);
            }
            task.GetAwaiter().GetResult();
            result = declared.IsGenericType ? declared.GetProperty("Result").GetValue(task) : null;
            return declared.IsGenericType;
        }
    }
}
