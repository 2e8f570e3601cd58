using System;
using System.Collections;
using System.Collections.Generic;
using System.Linq;
using System.Text;
using Slimwire.Interop;

namespace Slimwire.Hosting
{
    /// <summary>From Slim's arguments, and values that symbols keep, to typed parameters.</summary>
    internal static unsafe class Arguments
    {
        private const int DepthLimit = 128;

        public static List<Item> ItemsOf(Cursor list)
        {
            var items = new List<Item>();
            Item item;
            int result;
            while ((result = Native.slimwire_list_next(&list, &item)) != Code.End)
            {
                Native.Check(result);
                items.Add(item);
            }
            return items;
        }

        public static object Convert(Item item, Type type) => FromItem(item, Target.Of(type), 0);

        private static object FromItem(Item item, Target target, int depth)
        {
            if (item.Kind == ItemKind.Object)
            {
                var held = Held.Of(item.Object);
                var isDescribed = item.Text.Size != UIntPtr.Zero;
                if (target.Type == typeof(string) && isDescribed)
                {
                    return item.Text.ToString();
                }
                return FromValue(held.Value, target, depth);
            }
            if (item.Kind == ItemKind.Null)
            {
                return FromValue(null, target, depth);
            }
            var parse = SlimConverters.ParserFor(target.Plain);
            var isText = target.Type == typeof(string) ||
                         (target.Type == typeof(object) && item.Kind == ItemKind.Text);
            if (isText && parse == null)
            {
                return TextOf(item);
            }
            if (parse == null && target.Value != null)
            {
                return target.Map(RowsOf(item, target, depth));
            }
            if (parse == null && target.Element != null)
            {
                Cursor items;
                Native.Check(Native.slimwire_item_list(&item, &items));
                return target.List(
                    ItemsOf(items).Select(inner => FromItem(inner, target.Element, Deeper(depth))));
            }
            var isBlank = item.Kind == ItemKind.Text && Native.slimwire_is_blank(item.Text) != 0;
            if (isBlank && target.TakesNull && !isText)
            {
                return null;
            }
            if (item.Kind == ItemKind.List)
            {
                return FromText(TextOf(item), target, depth);
            }
            return Scalars.Parse(item.Text, isBlank, target.Plain, parse);
        }

        /// <summary>A value that a symbol keeps is passed itself if it fits, and else by its
        /// form.</summary>
        private static object FromValue(object value, Target target, int depth)
        {
            if (value == null ? target.TakesNull : target.Type.IsInstanceOfType(value))
            {
                return value;
            }
            if (value == null)
            {
                throw Scalars.Refusal("null", target.Type);
            }
            var entries = target.Value == null ? null : Forms.EntriesOf(value);
            if (entries != null)
            {
                return target.Map(entries.Select(
                    entry =>
                        new DictionaryEntry(FromValue(entry.Key, target.Element, Deeper(depth)),
                                            FromValue(entry.Value, target.Value, Deeper(depth)))));
            }
            if (target.Element != null && target.Value == null && !(value is string))
            {
                var items = value as IEnumerable ??
                            throw Scalars.Refusal(Forms.Of(value).ToString(), target.Type);
                return target.List(items.Cast<object>().Select(
                    item => FromValue(item, target.Element, Deeper(depth))));
            }
            return FromText(Forms.Of(value).ToString(), target, depth);
        }

        private static object FromText(string text, Target target, int depth) =>
            Codec.With(texts => FromItem(new Item { Text = texts.Of(text) }, target, depth));

        private static List<DictionaryEntry> RowsOf(Item item, Target target, int depth)
        {
            var rows = new List<DictionaryEntry>();
            Hash hash;
            Native.Check(Native.slimwire_hash_open(&hash, item.Text));
            fixed(byte* space = new byte[(int)item.Text.Size + 1])
            {
                Pair row;
                int result;
                while ((result = Native.slimwire_hash_next(&hash, space, item.Text.Size, &row,
                                                           null)) != Code.End)
                {
                    Native.Check(result);
                    var key = FromItem(new Item { Text = row.Key }, target.Element, Deeper(depth));
                    var value =
                        FromItem(new Item { Text = row.Value }, target.Value, Deeper(depth));
                    rows.Add(new DictionaryEntry(key, value));
                }
            }
            return rows;
        }

        private static int
        Deeper(int depth) => depth < DepthLimit
                                 ? depth + 1
                                 : throw new ConversionException(
                                       $"The list is nested past the depth limit of {DepthLimit}");

        private static string TextOf(Item item)
        {
            if (item.Kind != ItemKind.List)
            {
                return item.Text.ToString();
            }
            return SpellList(item);
        }

        private static string SpellList(Item item) => Encoding.UTF8.GetString(
            Native.Produce((buffer, size, text, error) =>
                           {
                               var list = item;
                               return Native.slimwire_item_text(&list, buffer, size, text, error);
                           }));
    }
}
