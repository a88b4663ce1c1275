//! The macros that pack a type by its parts. A list that lacks a field or a variant does not compile.

/// For a struct, as in `packed_fields!(Period { since, until })`.
macro_rules! packed_fields {
    ($name:ident $(<$parameter:ident>)? { $($field:ident),+ $(,)? }) => {
        impl $(<$parameter: $crate::base::pack::Pack>)? $crate::base::pack::Pack for $name $(<$parameter>)? {
            fn write(&self, out: &mut Vec<u8>) {
                $($crate::base::pack::Pack::write(&self.$field, out);)+
            }

            fn read(bytes: &mut &[u8]) -> Result<Self, $crate::base::pack::Unreadable> {
                Ok(Self { $($field: $crate::base::pack::Pack::read(bytes)?),+ })
            }
        }
    };
}
pub(crate) use packed_fields;

/// For a struct with fields that mostly have a usual value, which may follow from the fields before them.
///
/// Those take one bit each, unless they differ.
macro_rules! packed_sparsely {
    ($name:ident $(<$parameter:ident>)? {
        $($field:ident),*;
        $($rare:ident = $usual:expr),+ $(,)?
    }) => {
        impl $(<$parameter: $crate::base::pack::Pack>)? $crate::base::pack::Pack for $name $(<$parameter>)? {
            fn write(&self, out: &mut Vec<u8>) {
                let Self { $($field,)* $($rare),+ } = self.clone();
                $($crate::base::pack::Pack::write(&$field, out);)*
                let mut unusual = $crate::base::pack::Flags::of(&[$($crate::base::pack::differ(&$rare, &$usual, out)),+]);
                $crate::base::pack::Pack::write(&unusual, out);
                $(if unusual.take() {
                    $crate::base::pack::Pack::write(&$rare, out);
                })+
            }

            fn read(bytes: &mut &[u8]) -> Result<Self, $crate::base::pack::Unreadable> {
                $(let $field = $crate::base::pack::read_field(|this: &Self| &this.$field, bytes)?;)*
                let mut unusual: $crate::base::pack::Flags = $crate::base::pack::Pack::read(bytes)?;
                $(let $rare = match unusual.take() {
                    true => $crate::base::pack::read_field(|this: &Self| &this.$rare, bytes)?,
                    false => $usual,
                };)+
                Ok(Self { $($field,)* $($rare),+ })
            }
        }
    };
}
pub(crate) use packed_sparsely;

/// For an enum, as in `packed_variants!(Need { 0 => Absent, 1 => Ended(day) })`.
macro_rules! packed_variants {
    ($name:ident $(<$parameter:ident>)? {
        $($code:literal => $variant:ident $(($item:ident))? $({ $($field:ident),+ })?),+ $(,)?
    }) => {
        impl $(<$parameter: $crate::base::pack::Pack>)? $crate::base::pack::Pack for $name $(<$parameter>)? {
            fn write(&self, out: &mut Vec<u8>) {
                match self {
                    $(Self::$variant $(($item))? $({ $($field),+ })? => {
                        <u32 as $crate::base::pack::Pack>::write(&$code, out);
                        $($crate::base::pack::Pack::write($item, out);)?
                        $($($crate::base::pack::Pack::write($field, out);)+)?
                    })+
                }
            }

            #[inline]
            fn read(bytes: &mut &[u8]) -> Result<Self, $crate::base::pack::Unreadable> {
                match <u32 as $crate::base::pack::Pack>::read(bytes)? {
                    $($code => {
                        $(let $item = $crate::base::pack::Pack::read(bytes)?;)?
                        $($(let $field = $crate::base::pack::Pack::read(bytes)?;)+)?
                        Ok(Self::$variant $(($item))? $({ $($field),+ })?)
                    })+
                    _ => Err($crate::base::pack::Unreadable),
                }
            }
        }
    };
}
pub(crate) use packed_variants;

/// For words, by their places.
macro_rules! packed_keywords {
    ($($name:ty),+) => {$(
        impl $crate::base::pack::Pack for $name {
            fn write(&self, out: &mut Vec<u8>) {
                $crate::base::pack::Pack::write(&$crate::base::keyword::Keyword::index(*self), out);
            }

            #[inline]
            fn read(bytes: &mut &[u8]) -> Result<Self, $crate::base::pack::Unreadable> {
                let index = <usize as $crate::base::pack::Pack>::read(bytes)?;
                <Self as $crate::base::keyword::Keyword>::ALL.get(index).copied().ok_or($crate::base::pack::Unreadable)
            }
        }
    )+};
}
pub(crate) use packed_keywords;

/// For values that are too rare for their size to matter.
macro_rules! packed_as_json {
    ($($name:ty),+) => {$(
        impl $crate::base::pack::Pack for $name {
            fn write(&self, out: &mut Vec<u8>) {
                $crate::base::pack::write_bytes(serde_json::json!(self).to_string().as_bytes(), out);
            }

            fn read(bytes: &mut &[u8]) -> Result<Self, $crate::base::pack::Unreadable> {
                let json = $crate::base::pack::read_bytes(bytes)?;
                serde_json::from_slice(json).map_err(|_| $crate::base::pack::Unreadable)
            }
        }
    )+};
}
pub(crate) use packed_as_json;
