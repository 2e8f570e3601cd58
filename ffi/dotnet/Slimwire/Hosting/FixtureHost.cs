using System;
using System.Collections.Concurrent;
using System.Collections.Generic;
using System.Linq;
using System.Reflection;
using System.Runtime.InteropServices;
using System.Threading.Tasks;
using Slimwire.Interop;

namespace Slimwire.Hosting
{
    /// <summary>Answers the engine's requests by reflection. An object's handle is a <see cref="GCHandle"/>.</summary>
    internal sealed unsafe class FixtureHost
    {
        private const BindingFlags Members = BindingFlags.Public | BindingFlags.Instance | BindingFlags.Static | BindingFlags.FlattenHierarchy;
        private readonly Dictionary<string, Type> classes = new Dictionary<string, Type>();
        private readonly ConcurrentDictionary<Type, ILookup<string, MethodInfo>> methods = new ConcurrentDictionary<Type, ILookup<string, MethodInfo>>();

        public FixtureHost(IEnumerable<Assembly> assemblies)
        {
            foreach (var type in assemblies.Reverse().SelectMany(assembly => assembly.GetExportedTypes()).Where(type => type.IsClass && !type.IsAbstract))
                classes[type.FullName.Replace('+', '.')] = type;
        }

        /// <summary>No exception gets past this, since native code has called it.</summary>
        public void Answer(Request* request, IntPtr slot, Lazy<bool> preparation)
        {
            using (var texts = new Texts())
            {
                NativeOutcome outcome;
                try
                {
                    GC.KeepAlive(preparation.Value);
                    outcome = Respond(request, texts);
                }
                catch (Exception thrown)
                {
                    outcome = Results.Failure(thrown, texts);
                }
                Native.slimwire_slot_set(slot, &outcome);
            }
        }

        private NativeOutcome Respond(Request* request, Texts texts)
        {
            var target = request->Kind == RequestKind.Construct ? null : GCHandle.FromIntPtr(request->Object).Target;
            object[] values;
            switch (request->Kind)
            {
                case RequestKind.Construct:
                    if (!classes.TryGetValue(request->Name.ToString(), out var type)) return new NativeOutcome { Kind = OutcomeKind.NotFound };
                    var constructor = Choose(type.GetConstructors(), request->Args, out values);
                    return constructor == null ? new NativeOutcome { Kind = OutcomeKind.NoConstructor } : Results.Handle(constructor.Invoke(values));
                case RequestKind.Invoke:
                    var method = Choose(methods.GetOrAdd(target.GetType(), MethodsOf)[request->Name.ToString()], request->Args, out values);
                    if (method == null) return new NativeOutcome { Kind = OutcomeKind.NotFound, Text = texts.Of(target.GetType().FullName) };
                    return Completed(method.Invoke(target, values), method.ReturnType, texts);
                case RequestKind.SystemUnderTest:
                    const string name = "SystemUnderTest";
                    return Results.Handle(target.GetType().GetProperty(name)?.GetValue(target) ?? target.GetType().GetField(name)?.GetValue(target));
                case RequestKind.Describe:
                    return new NativeOutcome { Kind = OutcomeKind.Text, Text = texts.Of(target.ToString() ?? "") };
                default:
                    GCHandle.FromIntPtr(request->Object).Free();
                    return default(NativeOutcome);
            }
        }

        /// <summary>A property <c>Name</c> serves as the methods <c>Name</c> and <c>SetName</c>.</summary>
        private static ILookup<string, MethodInfo> MethodsOf(Type type) =>
            type.GetMethods(Members)
                .Where(method => method.DeclaringType != typeof(object) && !method.ContainsGenericParameters)
                .OrderBy(method => method.IsSpecialName)
                .ThenBy(method => method.MetadataToken)
                .ToLookup(method => !method.IsSpecialName ? method.Name : method.Name.StartsWith("set_", StringComparison.Ordinal) ? "Set" + method.Name.Substring(4) : method.Name.Replace("get_", ""));

        /// <summary>The first overload for this many arguments that they convert to; null if there is none for so many.</summary>
        private static T Choose<T>(IEnumerable<T> overloads, Cursor args, out object[] values) where T : MethodBase
        {
            var items = Arguments.ItemsOf(args);
            var fitting = overloads.Where(overload => overload.GetParameters().Length >= items.Count && overload.GetParameters().Skip(items.Count).All(parameter => parameter.IsOptional));
            ConversionException refusal = null;
            foreach (var overload in fitting.OrderBy(overload => overload.GetParameters().Length))
            {
                try
                {
                    values = overload.GetParameters().Select((parameter, index) => index < items.Count ? Arguments.Convert(items[index], parameter.ParameterType) : Type.Missing).ToArray();
                    return overload;
                }
                catch (ConversionException failed)
                {
                    refusal = refusal ?? failed;
                }
            }
            values = null;
            return refusal == null ? default(T) : throw refusal;
        }

        /// <summary>Waits for a task. The declared type says whether it has a result.</summary>
        private static NativeOutcome Completed(object result, Type declared, Texts texts)
        {
            if (declared.Namespace == typeof(Task).Namespace && declared.Name.StartsWith("ValueTask", StringComparison.Ordinal))
            {
                var asTask = declared.GetMethod("AsTask");
                return Completed(asTask.Invoke(result, null), asTask.ReturnType, texts);
            }
            if (result is Task task)
            {
                task.GetAwaiter().GetResult();
                return declared.IsGenericType ? Results.Of(declared.GetProperty("Result").GetValue(task), texts) : default(NativeOutcome);
            }
            return declared == typeof(void) ? default(NativeOutcome) : Results.Of(result, texts);
        }
    }
}
