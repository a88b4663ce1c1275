//! How a formula is written down.

/// Defines a struct of named inputs that is a [`Formula`](super::Formula).
///
/// ```text
/// formula! {
///     /// The German term, and what a reader needs to know.
///     Surcharge: "Statutory surcharge", "§ 149 VAG";
///     given premium as "premium";
///     "surcharge": Cents = cents(premium / 10)
/// }
/// ```
///
/// The first line has the title and the source. Each input has a name for the code and a symbol for the reader.
/// Inputs and result are decimals, unless they name a type. The arithmetic has `+ - * /`, brackets, exact decimal
/// numbers, the functions of [`operations`](super::operations), and any [`expression!`].
///
/// `[remembered]` before the name keeps the latest results, for a costly formula of decimals. It changes no figure.
macro_rules! formula {
    (
        $(#[doc = $doc:literal])*
        $([$remembered:ident])?
        $name:ident: $title:literal, $source:literal;
        given $($input:ident $(: $input_type:ty)? as $input_symbol:literal),+;
        $symbol:literal $(: $result_type:ty)? = $($arithmetic:tt)+
    ) => {
        $(#[doc = $doc])*
        #[derive(Clone, Copy, Debug)]
        pub struct $name {
            $(pub $input: $crate::base::formula::decimal_or!($($input_type)?),)+
        }

        impl $crate::base::formula::Formula for $name {
            type Value = $crate::base::formula::decimal_or!($($result_type)?);

            const TITLE: &'static str = $title;
            const SOURCE: &'static str = $source;
            const SYMBOL: &'static str = $symbol;

            #[inline]
            fn value(self) -> Self::Value {
                $(let $input = self.$input;)+
                $crate::base::formula::worked_out!(
                    $($remembered)? ($($input),+) -> <$name as $crate::base::formula::Formula>::Value =
                    $crate::base::formula::arithmetic!(rust_decimal::Decimal; $($arithmetic)+)
                )
            }

            fn text(
                self,
                mut spell: impl FnMut(&'static str, rust_decimal::Decimal) -> $crate::base::formula::Text,
            ) -> $crate::base::formula::Text {
                $(let $input = spell($input_symbol, self.$input.into());)+
                $crate::base::formula::arithmetic!($crate::base::formula::Text; $($arithmetic)+)
            }
        }
    };
}
pub(crate) use formula;

macro_rules! worked_out {
    (($($input:ident),+) -> $result:ty = $value:expr) => {
        $value
    };
    (remembered ($($input:ident),+) -> $result:ty = $value:expr) => {{
        type Memory = $crate::base::formula::Memory<$result, { [$(stringify!($input)),+].len() }>;
        thread_local!(static MEMORY: Memory = const { Memory::empty() });
        MEMORY.with(|memory| memory.recall([$($input),+], || $value))
    }};
}
pub(crate) use worked_out;

/// Defines arithmetic that several formulas share. Their text has it written out in place.
macro_rules! expression {
    ($(#[$doc:meta])* $name:ident($($input:ident),+) = $($arithmetic:tt)+) => {
        $(#[$doc])*
        #[inline]
        pub fn $name<T: $crate::base::formula::operations::Operand>($($input: T),+) -> T {
            $crate::base::formula::arithmetic!(T; $($arithmetic)+)
        }
    };
}
pub(crate) use expression;

/// Turns a formula's tokens into Rust, one at a time. `@read` keeps the function that is being called, if any, and the
/// tokens that are done.
macro_rules! arithmetic {
    (@read $number:ty; [$($function:tt)*] [$($done:tt)*]) => {
        $($function)* ($($done)*)
    };
    // Before the rule for numbers, which would take a minus for a sign.
    (@read $number:ty; $function:tt [$($done:tt)*] - $($rest:tt)*) => {
        $crate::base::formula::arithmetic!(@read $number; $function [$($done)* -] $($rest)*)
    };
    (@read $number:ty; $function:tt [$($done:tt)*] $digits:literal $($rest:tt)*) => {
        $crate::base::formula::arithmetic!(@read $number; $function [
            $($done)* <$number>::from(rust_decimal::dec!($digits))
        ] $($rest)*)
    };
    (@read $number:ty; $function:tt [$($done:tt)*] $($called:ident)? ($($inner:tt)*) $($rest:tt)*) => {
        $crate::base::formula::arithmetic!(@read $number; $function [
            $($done)* $crate::base::formula::arithmetic!(@read $number; [$($called)?] [] $($inner)*)
        ] $($rest)*)
    };
    (@read $number:ty; $function:tt [$($done:tt)*] $input:ident $($rest:tt)*) => {
        $crate::base::formula::arithmetic!(@read $number; $function [$($done)* Clone::clone(&$input)] $($rest)*)
    };
    (@read $number:ty; $function:tt [$($done:tt)*] $sign:tt $($rest:tt)*) => {
        $crate::base::formula::arithmetic!(@read $number; $function [$($done)* $sign] $($rest)*)
    };
    ($number:ty; $($tokens:tt)+) => {
        $crate::base::formula::arithmetic!(@read $number; [] [] $($tokens)+)
    };
}
pub(crate) use arithmetic;

macro_rules! decimal_or {
    () => {
        rust_decimal::Decimal
    };
    ($named:ty) => {
        $named
    };
}
pub(crate) use decimal_or;
